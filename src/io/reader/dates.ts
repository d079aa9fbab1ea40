// Dates as people write them. A cell is first taken apart; which part is the day is settled for the
// whole column at once.

import type { DateOrder } from './options.js';

export interface DateParts {
  /** Year, month and day if `known`; otherwise three numbers in their written order. */
  fields: [number, number, number];
  known: boolean;
  /** Written with points, as only those who put the day first do. */
  dotted: boolean;
  /** The century was not written. */
  short: boolean;
  /** Since midnight, as written. */
  seconds: number;
  /** Of the time zone, in seconds. */
  offset: number;
}

/** How each month begins in English, German, French, Spanish, Italian, Portuguese and Dutch. */
const MONTHS = [
  /^(ja|ene|gen)/,
  /^f[e]/,
  /^(mar|mae|mrz|maa|mrt)/,
  /^a[pvb]r/,
  /^(ma[iyj]|mag|mei)/,
  /^(jun|juin|giu)/,
  /^(jul|juil|lug)/,
  /^a(ug|ou|go)/,
  /^se[pt]/,
  /^o([ck]t|tt|ut)/,
  /^nov/,
  /^d(e[cz]|ic)/,
];

const TIME =
  /(?:^|[\sT_,]+)(?:at )?(\d{1,2}):(\d\d)(?::(\d\d(?:[.,]\d+)?))? ?([ap]\.?m\.?)? ?(?:z|(?:utc|gmt)?([-+])(\d\d?):?(\d\d)?|[a-z]{2,4}|uhr)?(?: \(.*\))?$/i;
const COMPACT_STAMP = /^((?:19|20)\d\d(?:0\d|1[0-2])[0-3]\d)[T ]?([0-2]\d)([0-5]\d)([0-5]\d)?Z?$/;
const WEEKDAY =
  /^(?:(?:mon|tue|wed|thu|fri|sat|sun)[a-z]*|mo|di|mi|do|fr|sa|so|\p{L}{4,10}(?=,? \d{1,2}\D+\p{L}{3}))\.?,? /iu;

/** The time at the end of a cell, and what stands before it. */
export function splitTime(cell: string): { rest: string; seconds: number; offset: number } {
  const match = cell.includes(':') ? TIME.exec(cell) : null;
  if (!match) return { rest: cell, seconds: 0, offset: 0 };
  const [, hour, minute, second = '0', half, sign, zoneHours = '0', zoneMinutes = '0'] = match;
  const hours = half ? (Number(hour) % 12) + (/^p/i.test(half) ? 12 : 0) : Number(hour);
  const offset = (sign === '-' ? -60 : 60) * (60 * Number(zoneHours) + Number(zoneMinutes));
  return {
    rest: cell.slice(0, match.index),
    seconds: 3600 * hours + 60 * Number(minute) + Number(second.replace(',', '.')),
    offset,
  };
}

function withMonthName(text: string): number[] | undefined {
  const plain = text
    .normalize('NFD')
    .replace(/\p{M}/gu, '')
    .toLowerCase()
    .replace(/(?<=\d)(st|nd|rd|th|er)\b|\b(de|of)\b/g, ' ');
  const tokens = plain.match(/[a-z]+|\d+/g) ?? [];
  const words = tokens.filter((token) => /^[a-z]/.test(token));
  const [first, second, third] = tokens.filter((token) => /^\d/.test(token));
  const month = words.length === 1 && words[0].length > 2 ? MONTHS.findIndex((start) => start.test(words[0])) + 1 : 0;
  if (month === 0 || first === undefined || third !== undefined) return undefined;
  if (second === undefined) return first.length === 4 ? [Number(first), month, 1] : undefined;
  return first.length === 4
    ? [Number(first), month, Number(second)]
    : [second.length % 2 === 0 ? Number(second) : NaN, month, Number(first)];
}

export function datePartsOf(cell: string): DateParts | undefined {
  if (cell.length < 6 || cell.length > 80) return undefined;
  const { rest, seconds, offset } = splitTime(
    cell.replace(COMPACT_STAMP, (_, day, hour, minute, second = '00') => `${day} ${hour}:${minute}:${second}`),
  );
  const parts = (fields: number[] | undefined, known: boolean): DateParts | undefined =>
    fields && {
      fields: fields as DateParts['fields'],
      known,
      short: !/\d{4}/.test(rest),
      dotted: rest.includes('.'),
      seconds,
      offset,
    };
  const yearFirst =
    /^(\d{4}) ?[-/.年년 ] ?(\d\d?) ?[-/.月월 ] ?(\d\d?)[.日일Z]?$/.exec(rest) ??
    /^((?:1[89]|2[01])\d\d)(0\d|1[0-2])([0-3]\d)(?:\.0)?$/.exec(rest);
  if (yearFirst) return parts(yearFirst.slice(1).map(Number), true);
  const monthly = /^(\d{4})[-/M](\d\d)$/.exec(rest);
  if (monthly) return parts([Number(monthly[1]), Number(monthly[2]), 1], true);
  const text = rest.replace(WEEKDAY, '');
  const numeric = /^(\d\d?)[-/. ] ?(\d\d?)[-/. ] ?(\d\d|\d{4})$/.exec(text);
  return numeric
    ? parts(numeric.slice(1).map(Number), false)
    : /\p{L}{3}/u.test(text)
      ? parts(withMonthName(text), true)
      : undefined;
}

const DAY = 86_400;

/** A spreadsheet's day number, or a Unix time in seconds, milliseconds, microseconds or nanoseconds. */
export function serialDateParts(cell: string): DateParts | undefined {
  const value = /^\d+([.,]\d+)?$/.test(cell) ? Number(cell.replace(',', '.')) : NaN;
  const unit = [1, 1e3, 1e6, 1e9].find((size) => value / size >= 1e8 && value / size < 5e9);
  const time = unit ? value / unit : value >= 10_000 && value < 80_000 ? Math.round((value - 25_569) * DAY) : NaN;
  if (Number.isNaN(time)) return undefined;
  const date = new Date(1000 * time);
  const fields: DateParts['fields'] = [date.getUTCFullYear(), date.getUTCMonth() + 1, date.getUTCDate()];
  return { fields, known: true, short: false, dotted: false, seconds: time - DAY * Math.floor(time / DAY), offset: 0 };
}

/** Milliseconds since 1970 by the written clock, or NaN if there is no such day. Short years from `pivot` on are in the 1900s. */
export function clockTime(
  { fields: [a, b, c], known, short, seconds }: DateParts,
  order: DateOrder,
  pivot: number,
): number {
  const [written, month, day] = known || order === 'ymd' ? [a, b, c] : order === 'dmy' ? [c, b, a] : [c, a, b];
  const year = short ? written + (written < pivot ? 2000 : 1900) : written;
  const midnight = Date.UTC(year, month - 1, day);
  const exists =
    year >= 1000 &&
    month >= 1 &&
    month <= 12 &&
    day >= 1 &&
    (day <= 28 || (day <= 31 && new Date(midnight).getUTCDate() === day));
  return exists && seconds <= DAY ? midnight + Math.round(1000 * seconds) : NaN;
}

/** Short years run from 1950 to 2049, unless an unbroken run of them leads up to 1950: then from its start. */
export function centuryPivot(parts: readonly DateParts[], order: DateOrder): number {
  const years = [
    ...new Set(parts.filter(({ short }) => short).map(({ fields, known }) => fields[known || order === 'ymd' ? 0 : 2])),
  ].sort((a, b) => a - b);
  if (!years.includes(49) || !years.includes(50)) return 50;
  return years.find((year, i) => year <= 49 && years.slice(i, years.indexOf(50)).length === 50 - year) ?? 50;
}
