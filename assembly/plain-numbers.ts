// The usual spellings of a number, for ./plain-rows.ts.

import { byteAt, COMMA, DOLLAR, DOT, isDigit, MINUS, OTHER, SMALL_F, SPACE, ZERO } from './ascii';

// The forms of src/io/tables/kept.ts. A comma's form follows the point's.
export const MISSING = 0;
const WHOLE = 2;
const POINT = 3;
const EITHER_POINT = 5;
const IN_DOLLARS = 8;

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
export function readNumber(from: i32, to: i32, value: usize): i32 {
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
