// What is kept of a column's cells: nine bytes for a number, and four for a label.

import type { PlainRows } from '../../kernel/plain-rows.js';
import { type Decimal, decimalOf, isMissing, numeralOf, tidy, valueOf } from '../cells/numbers.js';
import type { ReadOptions } from '../options.js';
import type { Rows } from './rows.js';

/**
 * How a cell is written. A whole number has no mark. The last two, 1.234 and 1,234, wait for the column's decimal mark.
 * assembly/plain-numbers.ts writes the same codes.
 */
const [MISSING, UNREADABLE, WHOLE, POINT, COMMA, EITHER_POINT, EITHER_COMMA] = [0, 1, 2, 3, 4, 5, 6];
const FORM_BITS = 3;
const FORM_MASK = 7;
const MAX_UNITS = 31;
const [MINUS, DOT, ZERO] = [45, 46, 48];
const TENS = [1, 10, 100, 1e3, 1e4, 1e5, 1e6, 1e7, 1e8, 1e9, 1e10, 1e11, 1e12, 1e13, 1e14];

const piecesOf = (text: string): string[] => [text, ...text.split(/[,;]/)].map(tidy);

/** What the `missing` option names that is not a number. */
export function missingWords({ missing = [] }: ReadOptions): Set<string> {
  return new Set([missing].flat().flatMap((entry) => (typeof entry === 'string' ? piecesOf(entry) : [])));
}

/** How many cells there are of each kind. */
export interface Tally {
  missing: number;
  unreadable: number;
  /** Those that can have only this decimal mark. */
  points: number;
  commas: number;
  hasUnit: boolean;
}

export class NumberColumn {
  readonly column: number;
  private readonly values: Float64Array;
  /** The form, and above it the index of the unit. */
  private readonly codes: Uint8Array;
  /** The kernel counts on the place of the dollar. */
  private readonly units = ['', '$'];
  private readonly words: ReadonlySet<string>;

  /** `words` mark a missing value although they have digits. */
  constructor(column: number, capacity: number, words: ReadonlySet<string>) {
    this.column = column;
    this.values = new Float64Array(capacity);
    this.codes = new Uint8Array(capacity);
    this.words = words;
  }

  /** Whether the cell is a number. */
  set(row: number, raw: string | undefined): boolean {
    if (!raw) return false;
    if (this.setPlain(row, raw)) return true;
    const cell = tidy(raw);
    const numeral = numeralOf(cell);
    if (!numeral) {
      this.codes[row] = isMissing(cell) || this.words.has(cell) ? MISSING : UNREADABLE;
      return false;
    }
    const { body, exponent, unit } = numeral;
    const written = body.includes('.') ? '.' : body.includes(',') ? ',' : undefined;
    const mark = decimalOf(numeral) ?? (exponent ? written : undefined);
    const form = mark
      ? mark === '.'
        ? POINT
        : COMMA
      : written
        ? written === '.'
          ? EITHER_POINT
          : EITHER_COMMA
        : WHOLE;
    if (!this.units.includes(unit) && this.units.length <= MAX_UNITS) this.units.push(unit);
    // An open form is kept as if its mark grouped thousands.
    this.values[row] = valueOf(numeral, mark ?? (written === '.' ? ',' : '.'));
    this.codes[row] = form | ((this.units.indexOf(unit) & MAX_UNITS) << FORM_BITS);
    return true;
  }

  /** Nearly every cell is a few digits with at most a point. Those digits and their power of ten are exact, so their quotient is the nearest number. */
  private setPlain(row: number, raw: string): boolean {
    const first = raw.charCodeAt(0) === MINUS ? 1 : 0;
    let [digits, point] = [0, -1];
    for (let i = first; i < raw.length; i++) {
      const digit = raw.charCodeAt(i) - ZERO;
      if (digit >= 0 && digit <= 9) digits = 10 * digits + digit;
      else if (digit === DOT - ZERO && point < 0 && i > first) point = i;
      else return false;
    }
    if (raw.length === first || raw.length > 60) return false;
    const decimals = point < 0 ? 0 : raw.length - 1 - point;
    const mayGroup = decimals === 3 && point - first <= 3 && raw.charCodeAt(first) !== ZERO;
    const size = mayGroup ? digits : raw.length <= TENS.length ? digits / TENS[decimals] : Math.abs(Number(raw));
    this.values[row] = first ? -size : size;
    this.codes[row] = point < 0 ? WHOLE : mayGroup ? EITHER_POINT : POINT;
    return true;
  }

  /** Copies cells that the kernel has read. */
  setRun(row: number, { values, codes }: PlainRows['columns'][number], from: number, to: number): void {
    this.values.set(values.subarray(from, to), row);
    this.codes.set(codes.subarray(from, to), row);
  }

  /** A number that was never text. */
  setNumber(row: number, value: number): void {
    this.values[row] = value;
    this.codes[row] = Number.isNaN(value) ? MISSING : WHOLE;
  }

  /** A copy in which each row has the cell of the row that `from` gives, or none if that is -1. */
  moved(from: Int32Array): NumberColumn {
    const copy = new NumberColumn(this.column, from.length, this.words);
    copy.units.push(...this.units.slice(2));
    from.forEach((source, row) => {
      if (source >= 0) [copy.values[row], copy.codes[row]] = [this.values[source], this.codes[source]];
    });
    return copy;
  }

  isMissing(row: number): boolean {
    return this.codes[row] === MISSING;
  }

  isUnreadable(row: number): boolean {
    return this.codes[row] === UNREADABLE;
  }

  unitAt(row: number): string {
    return this.units[this.codes[row] >> FORM_BITS];
  }

  hasOpenComma(row: number): boolean {
    return this.formAt(row) === EITHER_COMMA;
  }

  /** How the cells of some rows are written. */
  tally(rows: Rows): Tally {
    const { codes } = this;
    const counts = new Uint32Array(1 << FORM_BITS);
    let all = 0;
    for (let i = 0; i < rows.length; i++) {
      const code = codes[rows[i]];
      counts[code & FORM_MASK]++;
      all |= code;
    }
    return {
      hasUnit: all > FORM_MASK,
      missing: counts[MISSING],
      unreadable: counts[UNREADABLE],
      points: counts[POINT],
      commas: counts[COMMA],
    };
  }

  /** NaN where a cell cannot have that decimal mark. */
  valuesAt(rows: Rows, decimal: Decimal): Float64Array {
    const { codes, values } = this;
    const [open, other] = decimal === '.' ? [EITHER_POINT, COMMA] : [EITHER_COMMA, POINT];
    const found = new Float64Array(rows.length);
    for (let i = 0; i < rows.length; i++) {
      const row = rows[i];
      const form = codes[row] & FORM_MASK;
      found[i] = form === open ? values[row] / 1000 : form === other || form < WHOLE ? NaN : values[row];
    }
    return found;
  }

  /** By the cell's own decimal mark, or else a point. */
  roughValueAt(row: number): number {
    const form = this.formAt(row);
    return form < WHOLE ? NaN : this.values[row] / (form === EITHER_POINT ? 1000 : 1);
  }

  private formAt(row: number): number {
    return this.codes[row] & FORM_MASK;
  }
}

/** A column with more values than this tells no assets apart, and the rest are not told from each other. */
const MAX_NAMES = 100_000;

export class LabelColumn {
  readonly column: number;
  /** Whether its name says that it identifies the asset. Then an empty cell continues the one above. */
  readonly isIdentifier: boolean;
  /** By row, an index into `names`. */
  readonly ids: Uint32Array;
  readonly names = [''];
  private readonly known = new Map([['', 0]]);
  private latest = { raw: '', id: 0 };

  /** The `wanted` names are told apart however many others there are. */
  constructor(column: number, capacity: number, isIdentifier: boolean, wanted: readonly string[] = []) {
    this.column = column;
    this.isIdentifier = isIdentifier;
    this.ids = new Uint32Array(capacity);
    for (const name of wanted) this.idOf(name);
  }

  set(row: number, raw = ''): void {
    if (raw !== this.latest.raw) {
      const id = this.idOf(tidy(raw));
      if (id > 0 || !this.isIdentifier) this.latest = { raw, id };
    }
    this.ids[row] = this.latest.id;
  }

  private idOf(name: string): number {
    const id = this.known.get(name);
    if (id !== undefined || this.names.length > MAX_NAMES) return id ?? 0;
    this.known.set(name, this.names.length);
    return this.names.push(name) - 1;
  }
}
