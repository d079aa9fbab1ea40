// Headings that name both an asset and one of its fields, such as "AAPL.Close", or a ticker above PX_LAST.

import type { Layout } from '../tables/file.js';
import { nameOf, NEVER, PREFERENCES } from '../tables/names.js';
import { lettersOf, type Sheet } from '../tables/sheet.js';

export interface Parts {
  field: string;
  asset: string;
}

const FIELD = String.raw`(?:adj(?:usted)?[ ._]?)?(?:close|open|high|low|volume)|adjusted|dividends|stock splits|capital gains`;
const ONLY_FIELD = new RegExp(`^(?:${FIELD}|price|last|adj|prev|previous|px)$`, 'i');
const eitherWay = (field: string): RegExp[] =>
  [`^(?<field>${field})[ ._:-]+(?<asset>.+)$`, `^(?<asset>.+?)[ ._:-]+(?<field>${field})$`].map(
    (pattern) => new RegExp(pattern, 'i'),
  );
const IN_BARS = eitherWay(FIELD);
/** These are fields only where an asset has several, as "Oil Price" may be the whole name of one. */
const IN_QUOTES = eitherWay(`px_[a-z]+|(?:last[ _])?price|last|${FIELD}`);

const isPrice = (field: string): boolean =>
  !NEVER.test(lettersOf(field)) && PREFERENCES.some((pattern) => pattern.test(lettersOf(field)));
const distinct = (parts: readonly Parts[], key: keyof Parts): number => new Set(parts.map((part) => part[key])).size;

/** The ways to split every heading by the patterns. */
function splits(sheet: Sheet, numeric: readonly number[], patterns: readonly RegExp[]): Parts[][] {
  const whole = (column: number): string => (sheet.headings[column].join(' ') || nameOf(sheet, column)).slice(0, 200);
  // The patterns take long to compile, and none can match a heading of one word.
  if (!numeric.every((column) => /[ ._:-]/.test(whole(column)))) return [];
  return (
    patterns
      .map((pattern) => numeric.map((column) => pattern.exec(whole(column))?.groups as Parts | undefined))
      .filter((parts): parts is Parts[] => parts.every(Boolean))
      // A ticker may be LOW or OPEN, but then the others are not all such words.
      .filter((parts) => parts.some(({ asset }) => !ONLY_FIELD.test(asset)))
  );
}

/** The ways to take one row of the header as the fields, and another as the assets. */
function crossings({ headings }: Sheet, numeric: readonly number[]): Parts[][] {
  const rows = [...Array(Math.min(...numeric.map((column) => headings[column].length), 4)).keys()];
  return rows.flatMap((asset) =>
    rows
      .filter((field) => field !== asset)
      .map((field) => numeric.map((column) => ({ field: headings[column][field], asset: headings[column][asset] }))),
  );
}

/** Each column's field and asset, if all are headed so. The `column` option may say which the field is. */
export function partsOf(
  { sheet, panels }: Layout,
  numeric: readonly number[],
  column: string | number | undefined,
): Parts[] | undefined {
  const isWanted = ({ field }: Parts): boolean =>
    column === undefined ? isPrice(field) : field.toLowerCase() === String(column).toLowerCase();
  const bars = splits(sheet, numeric, IN_BARS).find((parts) =>
    parts.some(({ field }) => /close|adjusted$/i.test(field)),
  );
  if (bars) return column === undefined || bars.some(isWanted) ? bars : undefined;
  return [...crossings(sheet, numeric), ...splits(sheet, numeric, IN_QUOTES)].find((parts) => {
    const assets = distinct(parts, 'asset');
    // A column for each asset needs no fields, unless a ticker such as LOW would be taken for one.
    const hasFieldTicker = parts.some(({ asset }) => ONLY_FIELD.test(asset));
    const isGrouped = assets < parts.length || panels.length > 1 || column !== undefined || hasFieldTicker;
    const areAssets = assets > 1 && (column === undefined || !parts.some(({ asset }) => isPrice(asset)));
    const isOnce = new Set(parts.map(({ asset, field }) => `${asset}\n${field}`)).size === parts.length;
    const wanted = parts.filter(isWanted);
    const isShared = distinct(wanted, 'field') < wanted.length || (panels.length > 1 && wanted.length >= assets);
    return isGrouped && areAssets && isOnce && isShared;
  });
}

const COMPANION =
  /^(.+?)[ ._:-]+\(?(?:(?:div(?:idend)?|dvd)[ ._]?)?(?:yield|yld|dividends|(?:px_)?volume|market ?cap|mkt ?cap|p\/?e(?:[ _]ratio)?|eps)\)?$/i;

/** The columns that are headed as another's lesser field, such as "AAA Dividend Yield" beside "AAA US Equity". */
export function companionsIn(sheet: Sheet, numeric: readonly number[]): Set<number> {
  const owners = numeric.map((column) => COMPANION.exec(nameOf(sheet, column).slice(0, 200))?.[1]);
  const names = numeric.flatMap((column, k) => (owners[k] === undefined ? nameOf(sheet, column) : []));
  const known = new Set(names.flatMap((name) => [name, name.split(/[ _]/)[0]]));
  return new Set(numeric.filter((_, k) => owners[k] !== undefined && known.has(owners[k])));
}
