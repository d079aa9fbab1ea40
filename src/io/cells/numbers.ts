// Numbers as people write them: with either decimal mark, grouped digits, currencies and percent signs.

export type Decimal = '.' | ',';

export interface Numeral {
  negative: boolean;
  /** Digits, points and commas. */
  body: string;
  exponent: string;
  /** A percent sign or a currency, or nothing. */
  unit: string;
}

const UNIT = String.raw`(?:[A-Z]{0,3}\p{Sc}|[A-Z]{3}|%|kr\.?|zł|Kč|Fr\.|円|元|원|руб\.?)`;
const NUMERAL = new RegExp(
  String.raw`^([-+(]?) ?(${UNIT}?) ?([-+(]?)([.,]?\d(?:[\d.,]|[ '’_](?=\d{3}))*)([eE][-+]?\d+)?(\)?) ?(${UNIT}?)([-)]?)$`,
  'u',
);
/** Stands in a cell for a formula that has no stored result. */
export const UNCALCULATED = '=formula';
export const PLAIN = /^-?\d+\.?\d*$/;

/** Trims a cell, and undoes what spreadsheets and typography do to it. */
export function tidy(cell: string): string {
  if (cell === '' || /^[\w.,:/+-]+( [\w.,:/+-]+)?$/.test(cell)) return cell;
  const plain = /^[ -~]*$/.test(cell) ? cell : cell.normalize('NFKC').replace(/[\u2010-\u2015\u2212]/g, '-');
  return plain
    .trim()
    .replace(/^(?:="(.*)"|'(.*)'|'(.*)|"(.*)")$/, '$1$2$3$4')
    .replace(/\s+/g, ' ');
}

export function numeralOf(cell: string): Numeral | undefined {
  if (cell.length > 60) return undefined;
  if (PLAIN.test(cell)) return { negative: cell[0] === '-', body: cell.replace('-', ''), exponent: '', unit: '' };
  const match = /\d/.test(cell) && NUMERAL.exec(cell);
  if (!match) return undefined;
  const [, outer, before, inner, digits, exponent = '', close, after, last] = match;
  const signs = outer + inner + close + last;
  const body = digits.replace(/[ '’_]/g, '');
  if (!['', '+', '-', '()'].includes(signs) || !(WELL_FORMED['.'].test(body) || WELL_FORMED[','].test(body)))
    return undefined;
  return { negative: signs === '-' || signs === '()', body, exponent, unit: before + after };
}

export const isNumeral = (cell: string): boolean =>
  (cell.length <= 60 && PLAIN.test(cell)) || numeralOf(cell) !== undefined;

/** For each decimal mark: groups of three (or in the Indian way), then the fraction. */
const WELL_FORMED: Record<Decimal, RegExp> = {
  '.': /^(\d*|[1-9]\d{0,2}(,\d{2,3})*,\d{3})(\.\d*)?$/,
  ',': /^(\d*|[1-9]\d{0,2}(\.\d{3})+)(,\d*)?$/,
};

/** The decimal mark, if the numeral reads only one way. */
export function decimalOf({ body }: Numeral): Decimal | undefined {
  if (!body.includes(',') && !body.includes('.')) return undefined;
  const point = WELL_FORMED['.'].test(body);
  return point === WELL_FORMED[','].test(body) ? undefined : point ? '.' : ',';
}

/** NaN if the numeral cannot have that decimal mark. */
export function valueOf({ negative, body, exponent }: Numeral, decimal: Decimal): number {
  if (!WELL_FORMED[decimal].test(body)) return NaN;
  const pointed =
    decimal === ',' ? body.replaceAll('.', '').replace(',', '.') : body.includes(',') ? body.replace(/,/g, '') : body;
  const size = Number(pointed + exponent);
  return negative ? -size : size;
}

/** A stored 1.234 has no thousands, and a fourth decimal shows that. */
export function exactText(value: number, decimal: Decimal): string {
  const text = String(value);
  return (/^-?[1-9]\d{0,2}\.\d{3}$/.test(text) ? `${text}0` : text).replace('.', decimal);
}

/** An empty cell, or a word such as null, N/A or "Market closed". */
export function isMissing(cell: string): boolean {
  if (/\d/.test(cell)) return cell === '#DIV/0' || cell === '#DIV/0!';
  return !/^[-+]?(inf(inity)?|∞)$/i.test(cell) && cell !== UNCALCULATED;
}

/** The cells as they are meant, without empty ones at the end. */
export function tidyRow(raw: readonly string[]): string[] {
  const cells = raw.map(tidy);
  while (cells.at(-1) === '') cells.pop();
  return cells;
}
