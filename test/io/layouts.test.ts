// A series is written in a random layout. The reader may refuse it by a cause, but must never give another series.

import fc from 'fast-check';
import { expect, test } from 'vitest';
import { QuantailError } from '../../src/index.js';
import { readReturns } from '../../src/io/index.js';
import { encoded, logReturns, months, rounded, walk, weekdays } from '../support/files.ts';

const RUSSIAN = 'янв фев мар апр мая июн июл авг сен окт ноя дек'.split(' ');
const pieces = (day) => day.split('-');

/** Each gives a date's cells. */
const DATE_FORMS = {
  iso: (day) => [day],
  compact: (day) => [pieces(day).join('')],
  dayFirst: (day) => [pieces(day).reverse().join('/')],
  monthFirst: (day) => [`${day.slice(5, 7)}/${day.slice(8)}/${day.slice(0, 4)}`],
  dotted: (day) => [pieces(day).reverse().join('.')],
  unix: (day) => [Date.parse(day) / 1000],
  columns: (day) => pieces(day).map(Number),
  russian: (day) => [`${day.slice(8)} ${RUSSIAN[day.slice(5, 7) - 1]} ${day.slice(0, 4)}`],
  month: (day) => [pieces(day).slice(0, 2).join('')],
};

const NAMES = {
  'utf-8': ['Date', 'Open', 'Close'],
  'utf-16le': ['Datum', 'Eröffnung', 'Schluss'],
  gbk: ['日期', '开盘', '收盘'],
  shift_jis: ['日付', '始値', '終値'],
  'windows-1251': ['Дата', 'Открытие', 'Закрытие'],
};

const layouts = fc.record({
  seed: fc.integer({ min: 1, max: 1e6 }),
  n: fc.integer({ min: 40, max: 150 }),
  year: fc.integer({ min: 1965, max: 2020 }),
  level: fc.constantFrom(12, 100, 950, 20000),
  arePrices: fc.boolean(),
  form: fc.constantFrom(...Object.keys(DATE_FORMS)),
  encoding: fc.constantFrom(...Object.keys(NAMES)),
  separator: fc.constantFrom(',', ';', '\t'),
  backwards: fc.boolean(),
  code: fc.constantFrom(undefined, '', 'NA', -99.99, -999, -9999, 0, -1234),
  stack: fc.constantFrom(undefined, undefined, 'blocks', 'interleaved', 'headed blocks'),
  before: fc.constantFrom(undefined, 'title', 'facts', 'dividends'),
  after: fc.constantFrom(undefined, 'footer', 'again', 'yearly', 'counts', 'later'),
});

function write({ seed, n, year, level, arePrices, form, encoding, separator, backwards, code, stack, before, after }) {
  const days = form === 'month' ? months(n, year) : weekdays(n, `${year}-03-01`);
  const valuesOf = (k) => (arePrices ? walk(n, seed + k, level * (1 + k)) : rounded(n, seed + k));
  const isMissing = (t) => code !== undefined && (arePrices || code !== 0) && (t * seed) % 11 === 3;
  const line = (...cells) =>
    cells
      .map((cell) => (separator === ';' && typeof cell === 'number' ? String(cell).replace('.', ',') : cell))
      .join(separator);
  const [date, open, close] = NAMES[encoding];
  const dateNames = form === 'columns' ? ['year', 'month', 'day'] : [date];
  const header = line(...dateNames, ...(stack ? ['ticker'] : []), ...(arePrices ? [open, close] : ['return']));
  const rowsOf = (k, dates = days) => {
    const values = valuesOf(k);
    const rows = dates.map((day, t) =>
      line(
        ...DATE_FORMS[form](day),
        ...(stack ? [`T${k}`] : []),
        ...(arePrices ? [level + (t % 9) / 4] : []),
        isMissing(t) ? code : values[t],
      ),
    );
    return backwards ? rows.reverse() : rows;
  };
  const [own, other] = [rowsOf(0), rowsOf(1)];
  const body = {
    undefined: own,
    blocks: [...other, ...own],
    interleaved: own.flatMap((row, t) => [other[t], row]),
    'headed blocks': [...other, '', header, ...own],
  }[stack];
  const dated = (name, dates) => [
    line(...dateNames, name),
    ...dates.map((day, t) => line(...DATE_FORMS[form](day), 3 + (t % 5))),
  ];
  const above = {
    undefined: [],
    title: ['Made-up figures', ''],
    facts: [line('Currency', 'USD'), line('Rows', n), ''],
    dividends: [
      'Dividends',
      ...dated(
        'amount',
        days.filter((_, t) => t % 20 === 5),
      ),
      '',
    ],
  }[before];
  const below = {
    undefined: [],
    footer: ['', 'Source: nobody', line('Mean', 3.5)],
    again: ['', 'Another share', header, ...rowsOf(2)],
    yearly: ['', 'By year', line('', 'mean'), ...[0, 1, 2, 3].map((k) => line(year + k, 2.5 * k))],
    counts: ['', ...dated('firms', days)],
    later: ['', 'Projections', header, ...rowsOf(2, months(12, year + 20))],
  }[after];
  const text = [...above, header, ...body, ...below].join('\n');
  const present = (list) => list.filter((_, t) => !isMissing(t));
  return {
    content: encoding.startsWith('utf') ? Buffer.from(text, encoding.replace('-', '')) : encoded(text, encoding),
    returns: arePrices ? logReturns(present(valuesOf(0))) : present(valuesOf(0)),
    dates: present(days).slice(Number(arePrices)),
  };
}

test('a random layout gives its series or a refusal that names an option, and mostly the series', () => {
  const outcomes = { read: 0, refused: 0 };
  fc.assert(
    fc.property(layouts, (layout) => {
      const { content, returns, dates } = write(layout);
      if (layout.stack) expect(() => readReturns(content)).toThrow(/\(--[a-z]/);
      const options = {
        ...(layout.stack && { where: 'ticker=T0' }),
        ...(layout.code === -1234 && layout.seed % 2 && { missing: -1234 }),
      };
      let series;
      try {
        series = readReturns(content, options);
      } catch (error) {
        expect(error).toBeInstanceOf(QuantailError);
        expect(error.message).toMatch(/\(--[a-z]/);
        outcomes.refused++;
        return;
      }
      expect(series.dates).toEqual(dates);
      expect(Math.max(...returns.map((value, t) => Math.abs(value - series.returns[t])))).toBeLessThan(1e-10);
      outcomes.read++;
    }),
    { numRuns: 300 },
  );
  expect(outcomes.read).toBeGreaterThan(5 * outcomes.refused);
});
