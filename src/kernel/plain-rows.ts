import { kernel, scope, Vector } from './memory.js';

/** What to read of each line. Columns count from 0. */
export interface RowPlan {
  /** One ASCII character. */
  separator: string;
  width: number;
  /** Or -1, if there are no dates. */
  dateColumn: number;
  numbers: readonly number[];
  labels: readonly number[];
}

/** The rows that were read, one after another. See assembly/plain-rows.ts for the layouts. */
export interface PlainRows {
  /** In the whole text. */
  lines: number;
  /** Four numbers for each run of rows. */
  runs: Int32Array;
  flags: number;
  days: Uint16Array;
  times: Float64Array;
  offsets: Int16Array;
  columns: { values: Float64Array; codes: Uint8Array }[];
  /** For each column of labels, its cell in a row. */
  labels: ((row: number) => string)[];
}

const NEWLINE = 10;
/** The kernel reads up to this far past the end of a line. */
const READ_AHEAD = 32;

const ofBytes = (count: number): Vector => new Vector(Math.ceil(count / 8));

/** Undefined if the text is not ASCII, or if a quote does anything but enclose a whole cell within a line. */
export function plainRows(text: string, plan: RowPlan): PlainRows | undefined {
  const { separator, width, dateColumn, numbers, labels } = plan;
  const bytes = new Uint8Array(8 * Math.ceil((text.length + READ_AHEAD) / 8));
  const { read, written } = new TextEncoder().encodeInto(text, bytes);
  if (read !== text.length || written !== read) return undefined;
  bytes[written] = NEWLINE;
  // A row has a separator for each column, and a date or a digit. Any more rows are left unread.
  const capacity = 8 * Math.ceil((written + 1) / (width + (dateColumn < 0 ? 1 : 8)) / 8);
  const fields = [written + 1, capacity, separator.charCodeAt(0), width, dateColumn, numbers.length, labels.length];
  return scope(() => {
    const [runs, days, times, offsets] = [16 * capacity + 8, 8 * capacity, 8 * capacity, 2 * capacity].map(ofBytes);
    const [values, codes] = [8, 1].map((size) => ofBytes(size * capacity * numbers.length));
    const places = new Vector(capacity * labels.length);
    const lines = kernel.plainRows(
      Vector.from(new Float64Array(bytes.buffer)).pointer,
      Vector.from([...fields, ...numbers, ...labels]).pointer,
      new Vector(width).pointer,
      runs.pointer,
      days.pointer,
      times.pointer,
      offsets.pointer,
      values.pointer,
      codes.pointer,
      places.pointer,
    );
    if (lines === 0) return undefined;
    const copy = (vector: Vector, count: number, from = 0): ArrayBufferLike =>
      vector.slice(from / 8, Math.ceil((from + count) / 8)).read().buffer;
    const [count, flags] = new Int32Array(copy(runs, 8));
    const rows = Math.min(lines, capacity);
    return {
      lines,
      runs: new Int32Array(copy(runs, 16 * count, 8)),
      flags,
      days: new Uint16Array(copy(days, 8 * rows)),
      times: times.slice(0, rows).read(),
      offsets: new Int16Array(copy(offsets, 2 * rows)),
      columns: numbers.map((_, k) => ({
        values: values.slice(k * capacity, k * capacity + rows).read(),
        codes: new Uint8Array(copy(codes, rows, k * capacity)),
      })),
      labels: labels.map((_, k) => {
        const own = new Int32Array(copy(places, 8 * rows, 8 * k * capacity));
        return (row) => text.slice(own[2 * row], own[2 * row + 1]);
      }),
    };
  });
}
