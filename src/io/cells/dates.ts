// Dates as people write them. A cell is first taken apart; which part is the day is settled for the
// whole column at once.

import { DAY } from '../../contract/period.js';
import type { DateOrder } from '../options.js';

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

/** How each month begins in English, German, French, Spanish, Italian, Portuguese, Dutch and Russian (whose й has lost its mark). */
const MONTHS = [
  /^(ja|ene|gen|янв)/,
  /^(fe|фев)/,
  /^(mar|mae|mrz|maa|mrt|мар)/,
  /^(a[pvb]r|апр)/,
  /^(ma[iyj]|mag|mei|ма[ия])/,
  /^(jun|juin|giu|июн)/,
  /^(jul|juil|lug|июл)/,
  /^(a(ug|ou|go)|авг)/,
  /^(se[pt]|сен)/,
  /^(o([ck]t|tt|ut)|окт)/,
  /^(nov|ноя)/,
  /^(d(e[cz]|ic)|дек)/,
];

/** No date has more characters, and the patterns would be slow on a long cell. */
const LONGEST = 80;

const TIME =
  /(?:^|[\sT_,]+)(?:at )?(\d{1,2}):(\d\d)(?::(\d\d(?:[.,]\d+)?))? ?([ap]\.?m\.?)? ?(?:z|(?:utc|gmt)?([-+])(\d\d?):?(\d\d)?|[a-z]{2,4}|uhr)?(?: \(.*\))?$/i;
const ISO = /^\d{4}-\d\d-\d\d([ T]\d\d:\d\d(:\d\d)?)?$/;
/** Such as a price. With more digits before its point, a number may be a date. */
const FRACTION = /^-?\d{0,7}\.\d*$/;
const COMPACT_STAMP = /^((?:19|20)\d\d(?:0\d|1[0-2])[0-3]\d)[T ]?([0-2]\d)([0-5]\d)([0-5]\d)?Z?$/;
const WEEKDAY =
  /^(?:(?:mon|tue|wed|thu|fri|sat|sun)[a-z]*|mo|di|mi|do|fr|sa|so|\p{L}{4,10}(?=,? \d{1,2}\D+\p{L}{3}))\.?,? /iu;

/** The time at the end of a cell, and what stands before it. */
export function splitTime(cell: string): { rest: string; seconds: number; offset: number } {
  const match = cell.length <= LONGEST && cell.includes(':') ? TIME.exec(cell) : null;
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

const unaccented = (text: string): string => text.normalize('NFD').replace(/\p{M}/gu, '').toLowerCase();

/** From 1, or 0 if the word names none. */
export function monthOf(word: string): number {
  const plain = unaccented(word);
  return plain.length > 2 ? MONTHS.findIndex((start) => start.test(plain)) + 1 : 0;
}

function withMonthName(text: string): number[] | undefined {
  const plain = unaccented(text).replace(/(?<=\d)(st|nd|rd|th|er)\b|\b(de|of)\b|(?<=\d ?)г(ода|\.)?$/g, ' ');
  const tokens = plain.match(/[a-zа-я]+|\d+/g) ?? [];
  const words = tokens.filter((token) => /^\D/.test(token));
  const [first, second, third] = tokens.filter((token) => /^\d/.test(token));
  const month = words.length === 1 ? monthOf(words[0]) : 0;
  if (month === 0 || first === undefined || third !== undefined) return undefined;
  if (second === undefined) return first.length === 4 ? [Number(first), month, 1] : undefined;
  return first.length === 4
    ? [Number(first), month, Number(second)]
    : [Number(second), second.length % 2 === 0 ? month : 0, Number(first)];
}

type Day = Omit<DateParts, 'seconds' | 'offset'>;

function dayOf(written: string): Day | undefined {
  const day = (fields: number[] | undefined, known: boolean): Day | undefined =>
    fields && { fields: fields as Day['fields'], known, short: !/\d{4}/.test(written), dotted: written.includes('.') };
  const yearFirst =
    /^(\d{4}) ?[-/.年년 ] ?(\d\d?) ?[-/.月월 ] ?(\d\d?)[.日일Z]?$/.exec(written) ??
    /^((?:1[89]|2[01])\d\d)(0\d|1[0-2])([0-3]\d)(?:\.0)?$/.exec(written);
  if (yearFirst) return day([Number(yearFirst[1]), Number(yearFirst[2]), Number(yearFirst[3])], true);
  const monthly = /^(\d{4})(?:[-/M](\d\d)|[年년] ?(\d\d?)[月월])$/.exec(written);
  if (monthly) return day([Number(monthly[1]), Number(monthly[2] ?? monthly[3]), 1], true);
  const monthFirst = /^(\d\d?)[-/](\d{4})$/.exec(written);
  if (monthFirst) return day([Number(monthFirst[2]), Number(monthFirst[1]), 1], true);
  // The patterns on letters take long to compile.
  const mayHaveLetters = /[^ -@]/.test(written);
  const text = mayHaveLetters ? written.replace(WEEKDAY, '') : written;
  const numeric = /^(\d\d?)[-/. ] ?(\d\d?)[-/. ] ?(\d\d|\d{4})$/.exec(text);
  if (numeric) return day(numeric.slice(1).map(Number), false);
  return mayHaveLetters && /\p{L}{3}/u.test(text) ? day(withMonthName(text), true) : undefined;
}

/** The rows of one day follow each other, in intraday files and in many stacked ones. */
let latest: { written: string; day: Day | undefined } = { written: '', day: undefined };

export function datePartsOf(cell: string): DateParts | undefined {
  if (ISO.test(cell)) {
    const pair = (at: number): number =>
      at < cell.length ? 10 * cell.charCodeAt(at) + cell.charCodeAt(at + 1) - 11 * 48 : 0;
    return partsOfDay(100 * pair(0) + pair(2), pair(5), pair(8), 3600 * pair(11) + 60 * pair(14) + pair(17));
  }
  if (cell.length < 6 || cell.length > LONGEST || FRACTION.test(cell) || !/\d/.test(cell)) return undefined;
  const stamp = COMPACT_STAMP.exec(cell);
  const { rest, seconds, offset } = splitTime(stamp ? `${stamp[1]} ${stamp[2]}:${stamp[3]}:${stamp[4] ?? '00'}` : cell);
  // A copy, as a slice would keep the whole file in memory.
  if (rest !== latest.written) latest = { written: ` ${rest}`.slice(1), day: dayOf(rest) };
  const { day } = latest;
  return day && { fields: day.fields, known: day.known, short: day.short, dotted: day.dotted, seconds, offset };
}

export function partsOfDay(year: number, month: number, day: number, seconds = 0): DateParts {
  return { fields: [year, month, day], known: true, short: false, dotted: false, seconds, offset: 0 };
}

const DAY_SECONDS = 86_400;

/** Of seconds since 1970. */
export function partsOfTime(time: number): DateParts {
  const date = new Date(1000 * time);
  return partsOfDay(
    date.getUTCFullYear(),
    date.getUTCMonth() + 1,
    date.getUTCDate(),
    time - DAY_SECONDS * Math.floor(time / DAY_SECONDS),
  );
}

/** Seconds, milliseconds, microseconds and nanoseconds. */
export const UNIX_UNITS = [1, 1e3, 1e6, 1e9];
/** The Unix times that tell their unit by their size: from 1973 to 2128. */
export const [EARLY_UNIX, LATE_UNIX] = [1e8, 5e9];

/** A spreadsheet's day number, or a Unix time that tells its unit. */
export function serialDateParts(cell: string): DateParts | undefined {
  const value = /^\d+([.,]\d+)?$/.test(cell) ? Number(cell.replace(',', '.')) : NaN;
  const unit = UNIX_UNITS.find((size) => value / size >= EARLY_UNIX && value / size < LATE_UNIX);
  if (unit) return partsOfTime(value / unit);
  return value >= 10_000 && value < 80_000 ? partsOfTime(Math.round((value - 25_569) * DAY_SECONDS)) : undefined;
}

/** Where the year, the month and the day stand among the fields. */
export const PLACES: Record<DateOrder, readonly number[]> = { ymd: [0, 1, 2], dmy: [2, 1, 0], mdy: [2, 0, 1] };

/** Short years from `pivot` on are in the 1900s. */
export const fullYear = (short: number, pivot: number): number => short + (short < pivot ? 2000 : 1900);

/** Dates mostly come in order, so the month that was last asked for is kept. */
const latestMonth = { year: 0, month: 0, start: NaN, days: 0 };

/** Milliseconds since 1970, or NaN if there is no such day or time. */
export function timeOfDate(year: number, month: number, day: number, seconds: number): number {
  if (year !== latestMonth.year || month !== latestMonth.month) {
    if (!(year >= 1000 && month >= 1 && month <= 12)) return NaN;
    latestMonth.year = year;
    latestMonth.month = month;
    latestMonth.start = Date.UTC(year, month - 1);
    latestMonth.days = (Date.UTC(year, month) - latestMonth.start) / DAY;
  }
  if (!(day >= 1 && day <= latestMonth.days && seconds <= DAY_SECONDS)) return NaN;
  return latestMonth.start + DAY * (day - 1) + Math.round(1000 * seconds);
}

/** Milliseconds since 1970 by the written clock, or NaN if there is no such day. */
export function clockTime({ fields, known, short, seconds }: DateParts, order: DateOrder, pivot: number): number {
  const [year, month, day] = PLACES[known ? 'ymd' : order];
  return timeOfDate(short ? fullYear(fields[year], pivot) : fields[year], fields[month], fields[day], seconds);
}
