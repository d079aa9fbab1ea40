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

import { get, getIndex, set, setIndex } from './lanes';

const NEWLINE = 10;
const SPACE = 32;
const QUOTE = 34;
const DOLLAR = 36;
const PLUS = 43;
const COMMA = 44;
const MINUS = 45;
const DOT = 46;
const SLASH = 47;
const ZERO = 48;
const COLON = 58;
const CAPITAL_T = 84;
const CAPITAL_Z = 90;
const SMALL_F = 102;

// The flags of src/io/tables/written-dates.ts.
const OPEN = 1;
const DOTTED = 4;

// The forms of src/io/tables/kept.ts. A comma's form follows the point's.
const MISSING = 0;
const WHOLE = 2;
const POINT = 3;
const EITHER_POINT = 5;
const IN_DOLLARS = 8;

/** What a function gives for a cell that it does not read. */
const OTHER = -1;
const PLAN_FIELDS = 7;
const DAY_SECONDS = 86_400;

function byteAt(place: i32): i32 {
  return load<u8>(place);
}

function isDigit(code: i32): bool {
  return <u32>(code - ZERO) < 10;
}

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
function readDate(from: i32, to: i32, day: usize, time: usize, offset: usize): i32 {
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

/** The f64 nearest to digits / 10^decimals, for at most 22 decimals. */
function quotientOf(digits: u64, decimals: i32): f64 {
  let fives: u64 = 1;
  for (let i = 0; i < decimals; i++) fives *= 5;
  let shift = decimals;
  let size: f64;
  // Both are then exact, so the division rounds once.
  if (digits <= (<u64>1) << 53) size = <f64>(<i64>digits) / <f64>(<i64>fives);
  else {
    // Long division to 55 bits or more. The lowest also shows any remainder, so the conversion rounds rightly.
    let quotient = digits / fives;
    let remainder = digits % fives;
    for (; quotient < (<u64>1) << 54; shift += 9) {
      quotient = (quotient << 9) | ((remainder << 9) / fives);
      remainder = (remainder << 9) % fives;
    }
    size = <f64>(quotient | (<u64>(remainder != 0)));
  }
  return size * reinterpret<f64>((<u64>(1023 - shift)) << 52);
}

/** A cell without digits is missing, unless it spells infinity or a formula. Each of those has an f. */
function codeOfWord(from: i32, to: i32): i32 {
  for (let i = from; i < to; i++) if (isDigit(byteAt(i)) || (byteAt(i) | 32) == SMALL_F) return OTHER;
  return MISSING;
}

/** Whether the digits before a number's first mark could be its leading group. */
function couldGroup(first: i32, mark: i32): bool {
  return mark - first <= 3 && byteAt(first) != ZERO;
}

/** Reads such as 1234.5, 1,234.5 or 1.234,5, perhaps after a minus or a dollar sign. Gives the cell's code, or OTHER. */
function readNumber(from: i32, to: i32, value: usize): i32 {
  while (from < to && byteAt(from) == SPACE) from++;
  const sign = byteAt(from);
  const first = sign == MINUS || sign == DOLLAR ? from + 1 : from;
  if (first >= to || to - first > 23 || !isDigit(byteAt(first))) return codeOfWord(from, to);
  let digits: u64 = 0;
  // The place of the last mark, and the character of any before it.
  let mark = 0;
  let grouping = 0;
  for (let i = first; i < to; i++) {
    const code = byteAt(i);
    if (isDigit(code) && digits < 1_000_000_000_000_000_000) digits = 10 * digits + <u64>(code - ZERO);
    else if (code != DOT && code != COMMA) return OTHER;
    else {
      if (mark != 0) {
        if (i - mark != 4 || !(grouping == 0 ? couldGroup(first, mark) : byteAt(mark) == grouping)) return OTHER;
        grouping = byteAt(mark);
      }
      mark = i;
    }
  }
  let decimals = mark == 0 ? 0 : to - 1 - mark;
  let form = WHOLE;
  if (mark != 0) {
    const comma = <i32>(byteAt(mark) == COMMA);
    if (byteAt(mark) == grouping) {
      if (decimals != 3) return OTHER;
      form = POINT + 1 - comma;
      decimals = 0;
    } else if (decimals == 3 && grouping == 0 && couldGroup(first, mark)) {
      form = EITHER_POINT + comma;
      decimals = 0;
    } else form = POINT + comma;
  }
  const size = quotientOf(digits, decimals);
  store<f64>(value, sign == MINUS ? -size : size);
  return sign == DOLLAR ? form | IN_DOLLARS : form;
}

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
