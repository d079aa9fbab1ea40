// The usual spellings of a date and its time, for ./plain-rows.ts.

import { byteAt, CAPITAL_T, CAPITAL_Z, COLON, DOT, isDigit, MINUS, OTHER, PLUS, SLASH, SPACE, ZERO } from './ascii';
import { get, set } from './lanes';

// The flags of src/io/tables/written-dates.ts.
const OPEN = 1;
const DOTTED = 4;

const DAY_SECONDS = 86_400;

/** The number that so many digits spell, or OTHER. */
function wholeAt(place: i32, length: i32): i32 {
  let value = 0;
  for (let i = place; i < place + length; i++) {
    if (!isDigit(byteAt(i))) return OTHER;
    value = 10 * value + byteAt(i) - ZERO;
  }
  return value;
}

/** The two digits after a mark, or OTHER. */
function pairAfter(mark: i32, place: i32): i32 {
  return byteAt(place) == mark ? wholeAt(place + 1, 2) : OTHER;
}

function partsDate(code: i32): bool {
  return code >= MINUS && code <= SLASH;
}

/** Reads nothing, or a time such as " 09:30", "T09:30:00.000Z" or " 09:30:00-05:00". */
function readTime(from: i32, to: i32, seconds: usize, offset: usize): bool {
  let time = 0;
  let zone = 0;
  if (from < to) {
    const hour = pairAfter(byteAt(from) == SPACE ? SPACE : CAPITAL_T, from);
    const minute = pairAfter(COLON, from + 3);
    from += 6;
    let second = 0;
    if (from < to && byteAt(from) == COLON) {
      second = pairAfter(COLON, from);
      from += 3;
      if (to - from >= 4 && byteAt(from) == DOT && wholeAt(from + 1, 3) == 0) from += 4;
    }
    if ((hour | minute | second) < 0) return false;
    time = 3600 * hour + 60 * minute + second;
    if (to - from == 1 && byteAt(from) == CAPITAL_Z) from++;
    else if (to - from == 6) {
      const isBehind = byteAt(from) == MINUS;
      const hours = pairAfter(isBehind ? MINUS : PLUS, from);
      const minutes = pairAfter(COLON, from + 3);
      if ((hours | minutes) < 0) return false;
      zone = (isBehind ? -1 : 1) * (60 * hours + minutes);
      from = to;
    }
  }
  store<f64>(seconds, <f64>time);
  store<i16>(offset, <i16>zone);
  return from == to;
}

/** In days since 1970. The month may be 13. Years are counted from March, so that a leap day ends its year. */
function startOfMonth(year: i32, month: i32): i32 {
  const years = month > 2 ? year : year - 1;
  const months = month > 2 ? month - 3 : month + 9;
  return 365 * years + years / 4 - years / 100 + years / 400 + (153 * months + 2) / 5 - 719_468;
}

/** Reads a Unix time in seconds, or whole seconds in milliseconds, between 1973 and 2128. */
function readUnixTime(from: i32, to: i32, time: usize): bool {
  if (to - from == 13 && wholeAt(to - 3, 3) == 0) to -= 3;
  if (to - from != 9 && to - from != 10) return false;
  const high = wholeAt(from, to - from - 5);
  const low = wholeAt(to - 5, 5);
  set(time, 0, 1e8 * high + 1000 * low);
  return high >= 1000 && high < 50_000 && low != OTHER;
}

/**
 * Reads 20240131 or a Unix time; or 2024-01-31, 2024/01/31, 1/31/2024, 31.01.2024 and the like, with any time.
 * Gives the date's flags, or OTHER.
 */
export function readDate(from: i32, to: i32, day: usize, time: usize, offset: usize): i32 {
  let first = wholeAt(from, 4);
  let second: i32;
  let third: i32;
  let flags = 0;
  if (first != OTHER && isDigit(byteAt(from + 4))) {
    store<u64>(day, 0);
    store<i16>(offset, 0);
    if (to - from != 8) return readUnixTime(from, to, time) ? 0 : OTHER;
    if (first < 1800 || first > 2199) return OTHER;
    second = wholeAt(from + 4, 2);
    third = wholeAt(from + 6, 2);
    from = to;
  } else if (first != OTHER) {
    const mark = byteAt(from + 4) == SLASH ? SLASH : MINUS;
    second = pairAfter(mark, from + 4);
    third = pairAfter(mark, from + 7);
    from += 10;
  } else {
    const one = from + (isDigit(byteAt(from + 1)) ? 2 : 1);
    const two = one + (isDigit(byteAt(one + 2)) ? 3 : 2);
    if (!partsDate(byteAt(one)) || !partsDate(byteAt(two))) return OTHER;
    first = wholeAt(from, one - from);
    second = wholeAt(one + 1, two - one - 1);
    third = wholeAt(two + 1, 4);
    flags = byteAt(one) == DOT || byteAt(two) == DOT ? OPEN | DOTTED : OPEN;
    from = two + 5;
  }
  if ((first | second | third) < 0 || !readTime(from, to, time, offset)) return OTHER;
  if (flags == 0) {
    if (first < 1000 || second < 1 || second > 12 || third < 1 || get(time, 0) > DAY_SECONDS) return OTHER;
    const days = startOfMonth(first, second) + third - 1;
    if (third > 28 && days >= startOfMonth(first, second + 1)) return OTHER;
    set(time, 0, 1000 * (<f64>days * DAY_SECONDS + get(time, 0)));
  }
  store<u16>(day, <u16>first);
  store<u16>(day, <u16>second, 2);
  store<u16>(day, <u16>third, 4);
  store<u16>(day, <u16>flags, 6);
  return flags;
}
