// Short names for memory access and f64x2 arithmetic. Every buffer in the kernel is an array of f64
// unless its routine says otherwise. The arena pads every buffer, so a loop may read a few elements past its
// end; one that writes there puts the old value back.

export function at(buffer: usize, index: i32): usize {
  return buffer + ((<usize>index) << 3);
}

export function get(buffer: usize, index: i32): f64 {
  return load<f64>(at(buffer, index));
}

export function set(buffer: usize, index: i32, value: f64): void {
  store<f64>(at(buffer, index), value);
}

export function getIndex(buffer: usize, index: i32): i32 {
  return load<i32>(buffer + ((<usize>index) << 2));
}

export function setIndex(buffer: usize, index: i32, value: i32): void {
  store<i32>(buffer + ((<usize>index) << 2), value);
}

export function get2(buffer: usize, index: i32): v128 {
  return v128.load(at(buffer, index));
}

/** One element in both lanes. */
export function getBoth(buffer: usize, index: i32): v128 {
  return v128.load64_splat(at(buffer, index));
}

export function set2(buffer: usize, index: i32, value: v128): void {
  v128.store(at(buffer, index), value);
}

/** Stores both lanes, or only the first at the end of an odd length `n`. */
export function setWithin(buffer: usize, index: i32, n: i32, value: v128): void {
  if (index + 1 < n) set2(buffer, index, value);
  else set(buffer, index, first(value));
}

/** `value`, with its second lane replaced by `neutral` at the end of an odd length `n`. */
export function within(value: v128, index: i32, n: i32, neutral: f64): v128 {
  if (index + 1 < n) return value;
  return f64x2.replace_lane(value, 1, neutral);
}

export function both(value: f64): v128 {
  return f64x2.splat(value);
}

export function pair(a: f64, b: f64): v128 {
  return f64x2.replace_lane(f64x2.splat(a), 1, b);
}

export function first(value: v128): f64 {
  return f64x2.extract_lane(value, 0);
}

export function second(value: v128): f64 {
  return f64x2.extract_lane(value, 1);
}

export function firsts(a: v128, b: v128): v128 {
  return v128.shuffle<f64>(a, b, 0, 2);
}

export function seconds(a: v128, b: v128): v128 {
  return v128.shuffle<f64>(a, b, 1, 3);
}

export function swap(value: v128): v128 {
  return v128.shuffle<f64>(value, value, 1, 0);
}

export function total(value: v128): f64 {
  return first(value) + second(value);
}

export function add(a: v128, b: v128): v128 {
  return f64x2.add(a, b);
}

export function sub(a: v128, b: v128): v128 {
  return f64x2.sub(a, b);
}

export function mul(a: v128, b: v128): v128 {
  return f64x2.mul(a, b);
}

export function div(a: v128, b: v128): v128 {
  return f64x2.div(a, b);
}

/** a + b c, rounded twice so that every machine gives the same bits. */
export function addProduct(a: v128, b: v128, c: v128): v128 {
  return f64x2.add(a, f64x2.mul(b, c));
}

export function zeros(): v128 {
  return i64x2.splat(0);
}

export function positivePart(value: v128): v128 {
  return f64x2.pmax(value, zeros());
}

export function isNegative(value: v128): v128 {
  return f64x2.lt(value, zeros());
}

/** The non-negative `magnitude` with the sign of `sign`. */
export function withSign(magnitude: v128, sign: v128): v128 {
  return v128.or(magnitude, v128.xor(sign, f64x2.abs(sign)));
}
