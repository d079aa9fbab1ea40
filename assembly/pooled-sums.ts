// The pooled model's exponentially weighted sums over the last MEMORY days, for many days at once. A sum of 2k days is
//
//   S_2k(t) = S_k(t) + rate^k S_k(t - k)
//
// so eight doublings give every day's, with the same bits wherever a run of days begins and ends.
//
// A day's record holds pairs, each for two decay rates. The records count a range that is not known as 0, since its
// guess depends on where the memory begins. `addGuesses` makes up for that.

import { addProduct, at, both, get, get2, getIndex, mul, set, set2, setIndex, zeros } from './lanes';

export const MEMORY: i32 = 256;
/** The most days that one call of `sumDays` serves. */
export const RUN: i32 = 512;

const RATES = memory.data<f64>([0.5, 0.85, 0.96, 0.996, 0.9, 0.99]);
export const FAST = 0;
export const LONG = 2;
export const MIDDLE = 4;

export const SIZES = 0;
export const RETURNS = 4;
export const SQUARES = 8;
export const ROOTS = 10;
export const RANGES = 12;
export const RANGE_ROOTS = 16;
/** Of the days whose range is known. */
export const KNOWN = 18;
const RECORD = 20;

// The work space has a record, a head and an index for each of RUN + MEMORY days.
const HEADS = RECORD * (RUN + MEMORY);
const NEXT = HEADS + RUN + MEMORY;
export const SUMS_WORK = NEXT + RUN + MEMORY;

/** For k from 0 to MEMORY: each rate to the power k, and then each sum of its k lower powers. It is filled on first use. */
const POWERS = memory.data((MEMORY + 1) * 12 * 8, 16);

function powersAt(days: i32): usize {
  return at(POWERS, 12 * days);
}

/** The sums of the weights of so many days, in the places of their rates. */
export function weightsOf(days: i32): usize {
  return at(powersAt(days), 6);
}

function fillPowers(): void {
  for (let rates = 0; rates < 6; rates += 2) {
    let power = both(1);
    let weight = zeros();
    for (let days = 0; days <= MEMORY; days++) {
      set2(powersAt(days), rates, power);
      set2(weightsOf(days), rates, weight);
      power = mul(power, get2(RATES, rates));
      weight = addProduct(both(1), weight, get2(RATES, rates));
    }
  }
}

/** A range that is no more than |y| is not known. */
export function isKnown(range: f64, y: f64): bool {
  return range > 1.000001 * abs(y);
}

export function recordAt(work: usize, place: i32): usize {
  return at(work, RECORD * place);
}

function setTerms(record: usize, y: f64): void {
  const size = both(abs(y));
  set2(record, SIZES, size);
  set2(record, SIZES + 2, size);
  set2(record, RETURNS, both(y));
  set2(record, RETURNS + 2, both(y));
  set2(record, SQUARES, mul(size, size));
  set2(record, ROOTS, f64x2.sqrt(size));
}

function setRangeTerms(record: usize, range: f64): void {
  set2(record, RANGES, both(range));
  set2(record, RANGES + 2, both(range));
  set2(record, RANGE_ROOTS, both(sqrt(range)));
  set2(record, KNOWN, both(range > 0 ? 1 : 0));
}

function addPair(record: usize, earlier: usize, place: i32, power: v128): void {
  const offset = (<usize>place) << 3;
  v128.store(record + offset, addProduct(v128.load(record + offset), v128.load(earlier + offset), power));
}

/** Takes the sums of `lag` days to twice as many, in every `stride`th record from the last back. */
function double(work: usize, count: i32, lag: i32, stride: i32, withRanges: bool): void {
  const fast = get2(powersAt(lag), FAST);
  const long = get2(powersAt(lag), LONG);
  const middle = get2(powersAt(lag), MIDDLE);
  for (let place = count - 1; place >= 2 * lag - 1; place -= stride) {
    const record = recordAt(work, place);
    const earlier = recordAt(work, place - lag);
    inline.always(addPair(record, earlier, SIZES, fast));
    inline.always(addPair(record, earlier, SIZES + 2, long));
    inline.always(addPair(record, earlier, RETURNS, fast));
    inline.always(addPair(record, earlier, RETURNS + 2, long));
    inline.always(addPair(record, earlier, SQUARES, middle));
    inline.always(addPair(record, earlier, ROOTS, middle));
    if (!withRanges) continue;
    inline.always(addPair(record, earlier, RANGES, fast));
    inline.always(addPair(record, earlier, RANGES + 2, long));
    inline.always(addPair(record, earlier, RANGE_ROOTS, middle));
    inline.always(addPair(record, earlier, KNOWN, middle));
  }
}

/**
 * For each place, the next one whose range is not known, and the head: the sum at the second rate of the known ranges
 * from here up to there.
 */
function findUnknown(work: usize, count: i32): void {
  let next = count;
  let head = 0.0;
  for (let place = count - 1; place >= 0; place--) {
    const range = get(recordAt(work, place), RANGES);
    if (range == 0) next = place;
    head = range == 0 ? 0 : head + range * get(powersAt(min(MEMORY, next - 1 - place)), FAST + 1);
    set(work, HEADS + place, head);
    setIndex(at(work, NEXT), place, next);
  }
}

/**
 * Leaves the sums of the days before day `from + k` in the record at MEMORY - 1 + k, for k below `days`. So the place
 * p stands for the day `from - MEMORY + p`. `ranges` may be 0, for none.
 */
export function sumDays(y: usize, ranges: usize, from: i32, days: i32, work: usize): void {
  if (get(POWERS, 0) == 0) fillPowers();
  const count = MEMORY - 1 + days;
  const empty = max(0, MEMORY - from);
  memory.fill(work, 0, (RECORD * empty) << 3);
  for (let place = empty, t = from - MEMORY + empty; place < count; place++, t++) {
    const record = recordAt(work, place);
    inline.always(setTerms(record, get(y, t)));
    if (ranges) inline.always(setRangeTerms(record, isKnown(get(ranges, t), get(y, t)) ? get(ranges, t) : 0));
  }
  if (ranges) findUnknown(work, count);
  for (let lag = 1; lag < MEMORY; lag *= 2) double(work, count, lag, days == 1 ? 2 * lag : 1, ranges != 0);
}

/**
 * Adds to the record at `last` a guess at each unknown range among its n days, from |y| and the ranges before it.
 * `y` and `ranges` begin at the first of those days. Gives the last day's range, known or guessed.
 */
export function addGuesses(work: usize, last: i32, y: usize, ranges: usize, n: i32): f64 {
  const record = recordAt(work, last);
  const start = last + 1 - n;
  let lastRange = get(ranges, n - 1);
  let recent = 0.0;
  for (let place = start; place <= last;) {
    const unknown = getIndex(at(work, NEXT), place);
    if (unknown > last) break;
    recent = recent * get(powersAt(unknown - place), FAST + 1) + get(work, HEADS + place);
    const size = abs(get(y, unknown - start));
    const guess = max(size, 0.65 * (size + recent / max(1, get(weightsOf(unknown - start), FAST + 1))));
    const powers = powersAt(last - unknown);
    set2(record, RANGES, addProduct(get2(record, RANGES), both(guess), get2(powers, FAST)));
    set2(record, RANGES + 2, addProduct(get2(record, RANGES + 2), both(guess), get2(powers, LONG)));
    set2(record, RANGE_ROOTS, addProduct(get2(record, RANGE_ROOTS), both(sqrt(guess)), get2(powers, MIDDLE)));
    recent = recent * get(RATES, FAST + 1) + guess;
    if (unknown == last) lastRange = guess;
    place = unknown + 1;
  }
  return lastRange;
}
