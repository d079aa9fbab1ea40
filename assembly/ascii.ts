// The characters of the text that ./plain-rows.ts reads.

export const NEWLINE = 10;
export const SPACE = 32;
export const QUOTE = 34;
export const DOLLAR = 36;
export const PLUS = 43;
export const COMMA = 44;
export const MINUS = 45;
export const DOT = 46;
export const SLASH = 47;
export const ZERO = 48;
export const COLON = 58;
export const CAPITAL_T = 84;
export const CAPITAL_Z = 90;
export const SMALL_F = 102;

/** What a function gives for a cell that it does not read. */
export const OTHER = -1;

export function byteAt(place: i32): i32 {
  return load<u8>(place);
}

export function isDigit(code: i32): bool {
  return <u32>(code - ZERO) < 10;
}
