// The rows of ASCII text that need no judgement: a date in a usual spelling, and plain numbers. Every other line is left
// to src/io/tables/scan.ts, which also defines what these rows must come to.
//
// The plan is an array of f64: the fields that `plainRows` names, the columns of numbers, and then those of labels.
// The rows that are read are packed one after another, as src/io/tables keeps them:
//
//   days      four u16 a row: the three fields as written, where their order is open, and flags
//   times     f64: milliseconds since 1970 on the written clock, or seconds since midnight if the fields' order is open
//   offsets   i16, the minutes by which the zone is ahead of UTC
//   values    f64, `capacity` for each column of numbers
//   codes     u8, likewise: the form of each number, and its unit
//   places    two i32, likewise for each column of labels: where the cell begins and ends in the text
//
// `runs` gets i32: the number of runs, the flags of all the dates, and then for each run of such rows its first byte, the
// byte after its last line end, its first line from 0, and its number of rows.

import { byteAt, NEWLINE, OTHER, QUOTE } from './ascii';
import { get, getIndex, set, setIndex } from './lanes';
import { readDate } from './plain-dates';
import { MISSING, readNumber } from './plain-numbers';

const PLAN_FIELDS = 7;

/** The first place from this one on that has the separator, a quote or a line feed. */
function endOfCell(place: i32, separator: i32): i32 {
  let found = 0;
  for (; found == 0; place += 16) {
    const bytes = v128.load(place);
    const marks = v128.or(i8x16.eq(bytes, i8x16.splat(<i8>separator)), i8x16.eq(bytes, i8x16.splat(<i8>QUOTE)));
    found = i8x16.bitmask(v128.or(marks, i8x16.eq(bytes, i8x16.splat(<i8>NEWLINE))));
  }
  return place - 16 + ctz(found);
}

/**
 * Writes where each of a line's first `width` cells begins and ends, without its quotes. Gives the place of the line's
 * end, negated if a later cell is filled. Gives 0 if a quote does anything but enclose a whole cell within the line.
 */
function splitLine(place: i32, separator: i32, width: i32, bounds: usize): i32 {
  let isOverfull = false;
  let column = 0;
  for (; ; place++) {
    const isQuoted = byteAt(place) == QUOTE;
    const from = isQuoted ? ++place : place;
    place = endOfCell(place, isQuoted ? QUOTE : separator);
    let code = byteAt(place);
    if (column < width) {
      setIndex(bounds, 2 * column, from);
      setIndex(bounds, 2 * column++ + 1, place);
    } else if (place > from) isOverfull = true;
    if (isQuoted) {
      if (code != QUOTE) return 0;
      code = byteAt(++place);
    }
    if (code == NEWLINE) break;
    if (code != separator) return 0;
  }
  for (let i = 2 * column; i < 2 * width; i++) setIndex(bounds, i, place);
  return isOverfull ? -place : place;
}

/**
 * Each line of the text ends in a line feed. `bounds` has room for `width` f64.
 * Gives the number of lines, or 0 if the quotes need a full parser.
 */
export function plainRows(
  text: usize,
  plan: usize,
  bounds: usize,
  runs: usize,
  days: usize,
  times: usize,
  offsets: usize,
  values: usize,
  codes: usize,
  places: usize,
): i32 {
  const end = <i32>text + <i32>get(plan, 0);
  const capacity = <i32>get(plan, 1);
  const separator = <i32>get(plan, 2);
  const width = <i32>get(plan, 3);
  const dateColumn = <i32>get(plan, 4);
  const numbers = <i32>get(plan, 5);
  const labels = <i32>get(plan, 6);
  let line = 0;
  let row = 0;
  let count = 0;
  let allFlags = 0;
  let inRun = false;
  for (let place = <i32>text; place < end; line++) {
    const found = splitLine(place, separator, width, bounds);
    if (found == 0) return 0;
    let flags = found > 0 && row < capacity ? 0 : OTHER;
    if (flags == 0 && dateColumn >= 0) {
      const from = getIndex(bounds, 2 * dateColumn);
      const to = getIndex(bounds, 2 * dateColumn + 1);
      flags = readDate(from, to, days + 8 * row, times + 8 * row, offsets + 2 * row);
    }
    // The bits of all the codes, which are above 0 if there is a number and no cell is OTHER.
    let seen = flags == OTHER ? OTHER : MISSING;
    for (let k = 0; k < numbers && seen != OTHER; k++) {
      const column = <i32>get(plan, PLAN_FIELDS + k);
      const cell = k * capacity + row;
      set(values, cell, 0);
      const code = readNumber(getIndex(bounds, 2 * column), getIndex(bounds, 2 * column + 1), values + 8 * cell);
      store<u8>(codes + cell, <u8>code);
      seen |= code;
    }
    const isPlain = seen > 0;
    const next = abs(found) + 1;
    if (isPlain) {
      if (!inRun) count++;
      const run = 4 * count - 2;
      if (!inRun) {
        setIndex(runs, run, place - <i32>text);
        setIndex(runs, run + 2, line);
      }
      setIndex(runs, run + 1, next - <i32>text);
      setIndex(runs, run + 3, line + 1 - getIndex(runs, run + 2));
      for (let k = 0; k < labels; k++) {
        const column = <i32>get(plan, PLAN_FIELDS + numbers + k);
        for (let side = 0; side < 2; side++)
          setIndex(places, 2 * (k * capacity + row) + side, getIndex(bounds, 2 * column + side) - <i32>text);
      }
      allFlags |= flags;
      row++;
    }
    inRun = isPlain;
    place = next;
  }
  setIndex(runs, 0, count);
  setIndex(runs, 1, allFlags);
  return line;
}
