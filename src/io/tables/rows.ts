// A selection of a file's rows is a typed list of their indices.

export type Rows = Uint32Array;

/** Fills the list with consecutive numbers. */
export function countUp(list: Uint32Array, first: number): Uint32Array {
  for (let i = 0; i < list.length; i++) list[i] = first + i;
  return list;
}

export const allRows = (length: number): Rows => countUp(new Uint32Array(length), 0);

/** A typed array's own `filter` gathers on the heap. */
export function select(rows: Rows, test: (row: number, i: number) => boolean): Rows {
  const kept = new Uint32Array(rows.length);
  let length = 0;
  for (let i = 0; i < rows.length; i++) if (test(rows[i], i)) kept[length++] = rows[i];
  return length === rows.length ? rows : kept.slice(0, length);
}

export function gather(rows: Rows, valueOf: (row: number, i: number) => number): Float64Array {
  const values = new Float64Array(rows.length);
  for (let i = 0; i < rows.length; i++) values[i] = valueOf(rows[i], i);
  return values;
}

/** An engine's own search needs no warming up, as a loop does. */
export const areFinite = (values: Float64Array): boolean =>
  !values.includes(NaN) && !values.includes(Infinity) && !values.includes(-Infinity);

export function median(values: Float64Array): number {
  return values.slice().sort()[values.length >> 1];
}
