import { readdirSync, readFileSync } from 'node:fs';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { backtest, ewma, QuantailError } from '../../src/index.js';
import { readReturns, toCsv } from '../../src/io/index.js';
import { expectClose, expectRefusal, sharedFolder, sharedTest, typicalReturns } from '../support/index.ts';

const DAYS = ['2024-01-30', '2024-01-31', '2024-02-01', '2024-02-02'];
const PRICES = [1234.5, 1240, 1199.25, 1210.75];
const returnsOf = (prices) => prices.slice(1).map((price, t) => 100 * Math.log(price / prices[t]));
const local = (locale, options) => (day) => new Date(day).toLocaleDateString(locale, { timeZone: 'UTC', ...options });
const money =
  (locale, options = {}) =>
  (price) =>
    price.toLocaleString(locale, { minimumFractionDigits: 2, ...options });

function file({
  header = 'Date,Close',
  separator = ',',
  date = String,
  price = String,
  days = DAYS,
  prices = PRICES,
  end = '\n',
} = {}) {
  const cell = (text) => (text.includes(separator) ? `"${text}"` : text);
  const rows = days.map((day, t) => [date(day), price(prices[t])].map(cell).join(separator));
  return [...(header ? [header.replaceAll(',', separator)] : []), ...rows].join(end) + end;
}

const utf16 = (text) => Buffer.from(text, 'utf16le');
const refused = (content, pattern, options?) =>
  expectRefusal(() => readReturns(content, options), 'INVALID_FILE', pattern);

test.each(
  Object.entries({
    'a byte-order mark and CRLF': Buffer.from(`\uFEFF${file({ end: '\r\n' })}`),
    'old Mac line ends': file({ end: '\r' }),
    'UTF-16 with tabs': utf16(`\uFEFF${file({ separator: '\t' })}`),
    'UTF-16 big-endian without a mark': utf16(file()).swap16(),
    'UTF-32': new Uint8Array(Uint32Array.from(`\uFEFF${file()}`, (character) => character.codePointAt(0)).buffer),
    'Windows-1252 with euros': Buffer.from(
      file({ header: 'Date,Clôture', separator: ';', price: (price) => `${price} \x80` }),
      'latin1',
    ),
    'a declared separator': `sep=|\n${file({ separator: '|' })}`,
    'aligned spaces': file({ separator: '    ' }),
    'German marks': file({ header: 'Datum,Schlusskurs', separator: ';', date: local('de-DE'), price: money('de-DE') }),
    'French spaces and month names': file({
      separator: ';',
      date: local('fr-FR', { dateStyle: 'medium' }),
      price: money('fr-FR'),
    }),
    'Swiss apostrophes': file({ price: money('de-CH', { style: 'currency', currency: 'CHF' }) }),
    'dollars and long dates': file({
      date: local('en-US', { dateStyle: 'full' }),
      price: money('en-US', { style: 'currency', currency: 'USD' }),
    }),
    'Spanish long dates': file({ date: local('es-ES', { dateStyle: 'long' }) }),
    'Japanese dates': file({ header: '日付,終値', date: local('ja-JP', { dateStyle: 'long' }) }),
    'month first': file({ date: local('en-US') }),
    'day first with short years': file({ date: local('en-GB', { day: '2-digit', month: '2-digit', year: '2-digit' }) }),
    'dates like 30-Jan-24': file({
      date: (day) => local('en-GB', { day: '2-digit', month: 'short', year: '2-digit' })(day).replaceAll(' ', '-'),
    }),
    'compact dates': file({ date: (day) => day.replaceAll('-', '') }),
    'timestamps with a zone': file({ date: (day) => `${day} 00:00:00+09:00` }),
    'timestamps with a half of the day': file({ date: (day) => `${local('en-US')(day)} 4:00:00 PM` }),
    'Unix milliseconds': file({ header: 'timestamp,price', date: (day) => String(Date.parse(day)) }),
    "a spreadsheet's day numbers": file({ date: (day) => String(Date.parse(day) / 864e5 + 25569) }),
    'compact timestamps': file({ date: (day) => `${day.replaceAll('-', '')}1600` }),
    'a close beside an unadjusted one': file({ header: 'Date;Close;Unadjusted Close', separator: ';' }).replace(
      /\d$/gm,
      '$&;7',
    ),
    'a level beside a market value': file({ header: 'Date;Index Level;Market Value', separator: ';' }).replace(
      /\d$/gm,
      '$&;7',
    ),
    'no header': file({ header: '' }),
    'a column named after its series': file({ header: 'DATE,SP500' }),
    'titles above and notes below': `Prices of 2024\nExported,2024-03-01\n\n${file()}\nAverage,1221.1\nSource: "an exchange, 2024\n`,
    'newest first': file({ days: DAYS.toReversed(), prices: PRICES.toReversed() }),
    shuffled: file({ days: [1, 0, 3, 2].map((t) => DAYS[t]), prices: [1, 0, 3, 2].map((t) => PRICES[t]) }),
    'holiday rows': file({ days: ['2024-01-26', '2024-01-29', ...DAYS], prices: ['.', 'null', ...PRICES] }),
    'a repeated header': file().replace('2024-02-01', 'Date,Close\n2024-02-01'),
    'the adjusted close among many': file({
      header: 'Date,Open,Close,Adj Close,Volume',
      date: (day) => `${day};1;2`,
      price: (price) => `${price};9`,
    }).replaceAll(';', ','),
    "pandas' index": `,date,value\n${DAYS.map((day, t) => `${t},${day},${PRICES[t]}`).join('\n')}`,
    "R's row labels": file({ header: '"GSPC.Adjusted"' }),
    'three header rows': `Price,Close,High\nTicker,X,X\nDate,,\n${DAYS.map((day, t) => `${day},${PRICES[t]},9999`).join('\n')}`,
  }),
)('reads %s', (_, content) => {
  const { returns, dates, baseDate } = readReturns(content);
  expect([[...returns], baseDate, dates]).toEqual([returnsOf(PRICES), DAYS[0], DAYS.slice(1)]);
});

test('tells returns from prices, named or not, and keeps percent as percent', () => {
  const values = typicalReturns(60);
  expect(readReturns(values.join('\n'))).toMatchObject({ returns: values, changes: 'given', dates: null });
  expect([...readReturns('x\n0,5%\n(1,25%)\n−0,1 %\n2%').returns]).toEqual([0.5, -1.25, -0.1, 2]);
  expect(readReturns(['Total Return Index', ...values.map((_, t) => 100 + t)].join('\n')).changes).toBe('log');
  refused(['x', ...values.map((value) => 1 + value / 100)].join('\n'), /about 1.*--prices or --returns/);
});

test('says what it chose and what it skipped', () => {
  const { notes } = readReturns(
    `Title\n${file({ days: [...DAYS, '2024-02-05'].toReversed(), prices: ['N/A', ...PRICES.toReversed()] })}Source: us`,
  );
  expect(notes).toEqual([
    'Read "Close" as prices, and took 100 x their log returns: 3 returns, from 2024-01-31 to 2024-02-02 by "Date".',
    'Skipped 1 line above the table.',
    'Skipped 1 line without a date: 8.',
    'The rows ran newest first, and were reversed.',
    'Skipped 1 row without a value: 2024-02-05.',
  ]);
});

test('an ambiguous file stops with its cause and its option, which then settles it', () => {
  const monthly = file({ days: ['01/02/2024', '01/03/2024', '01/04/2024', '01/05/2024'] });
  refused(monthly, /day first or month first.*dateOrder.*--date-order/);
  expect(readReturns(monthly, { dateOrder: 'dmy' }).dates[0]).toBe('2024-03-01');
  const wide = `Date,A,B\n${DAYS.map((day, t) => `${day},${t + 1},${PRICES[t]}`).join('\n')}`.replace(',1,', ',1.5,');
  refused(wide, /"A", "B".*--column/);
  for (const column of ['b', 3])
    expect([...readReturns(wide, { column, exogenous: 'A' }).exogenous]).toEqual([2, 3, 4]);
  const repeated = `${file()}2024-02-02,1300\n`;
  refused(repeated, /2024-02-02 is repeated, on lines 5 and 6.*--duplicates/);
  expect(
    ['first', 'last'].map((duplicates) => readReturns(repeated, { duplicates, changes: 'differences' }).returns[2]),
  ).toEqual([11.5, 100.75]);
  refused('Date;Close\n2024-01-30;1,234\n2024-01-31;1,240', /decimals or thousands.*--decimal/, {
    changes: 'differences',
  });
  refused(file({ days: ['06012020', '03012020', '02012020', '31122019'] }), /seems to hold dates.*--date-column/);
  refused(file({ days: ['Q4 2024', 'Q3 2024', 'Q2 2024', 'Q1 2024'] }), /seems to hold dates.*--date-column/);
});

test('what would be misread is refused by its line', () => {
  refused(file().replace('1240', '1,240'), /Line 3 has 3 cells/);
  refused(file().replace('1240', '12x40'), /Line 3 has "12x40"/);
  refused(file().replace('2024-01-31', '2024-02-31'), /Line 3 has "2024-02-31", which is no date/);
  refused(file().replace('2024-01-31', ''), /Line 3 has numbers, but no date/);
  refused(file({ separator: ';' }).replace('1199.25', '1199,25'), /Line 4.*decimal point/);
  refused(file({ prices: ['$1', '€2', '$3', '$4'] }), /Line 3.*other rows are in \$/);
  refused(file({ prices: [5, 4, -1, 3] }).replace('Close', 'x'), /2024-02-01.*--differences/, { values: 'prices' });
  refused(Uint8Array.of(0x50, 0x4b, 3, 4, 0), /Excel workbook/);
  expectRefusal(() => readReturns(new Uint8Array(50_000_001)), 'LIMIT_EXCEEDED', /50 MB/);
});

test('short years keep their order across 1950 and across 2000', () => {
  const firstDate = (days) => readReturns(file({ days })).baseDate;
  expect([
    firstDate(['12/29/49', '12/30/49', '1/3/50', '1/4/50']),
    firstDate(['12/30/99', '12/31/99', '1/3/00', '1/4/00']),
  ]).toEqual(['1949-12-29', '1999-12-30']);
});

test('intraday rows keep their times', () => {
  const { dates } = readReturns('Date,Time,Last\n2024-01-30,09:30,5\n2024-01-30,09:35,5.1\n2024-01-30,13:00,5.05');
  expect(dates).toEqual(['2024-01-30T09:35:00', '2024-01-30T13:00:00']);
});

test('any mix of locale, separator, order and encoding reads back exactly', () =>
  fc.assert(
    fc.property(
      fc.record({
        locale: fc.constantFrom(
          'en-US',
          'en-GB',
          'de-DE',
          'fr-FR',
          'it-IT',
          'pt-BR',
          'nl-NL',
          'sv-SE',
          'en-IN',
          'ja-JP',
        ),
        dateStyle: fc.constantFrom('short', 'medium', 'long'),
        separator: fc.constantFrom(',', ';', '\t', '|'),
        level: fc.constantFrom(5, 990, 250000),
        first: fc.integer({ min: 11000, max: 20000 }),
        digits: fc.constantFrom(2, 4),
        backwards: fc.boolean(),
        header: fc.constantFrom('Date,Close', '', 'when,what'),
        wide: fc.boolean(),
      }),
      ({ locale, dateStyle, separator, level, first, digits, backwards, header, wide }) => {
        const days = Array.from({ length: 70 }, (_, t) => new Date(864e5 * (first + t)).toISOString().slice(0, 10));
        const prices = Array.from(typicalReturns(70, first), (value, t) =>
          Number((level * (1 + t / 500 + value / 300)).toFixed(digits)),
        );
        const order = (list) => (backwards ? list.toReversed() : list);
        const text = file({
          header,
          separator,
          days: order(days),
          prices: order(prices),
          date: local(locale, { dateStyle }),
          price: money(locale, { minimumFractionDigits: digits }),
        });
        const { returns, dates } = readReturns(wide ? utf16(`\uFEFF${text}`) : Buffer.from(text));
        expect([[...returns], dates]).toEqual([returnsOf(prices), days.slice(1)]);
      },
    ),
    { numRuns: 300 },
  ));

test('any text gives finite returns or a refusal, never a crash', () => {
  const pieces = fc.constantFrom(
    ',',
    ';',
    '\n',
    '\n',
    '"',
    ' ',
    '1',
    '2.5',
    '-3,1',
    '2024-01-02',
    '3/4/24',
    'close',
    'date',
    '%',
    'NA',
    '1e999',
    '12:30',
  );
  fc.assert(
    fc.property(
      fc.oneof(
        fc.array(pieces, { maxLength: 60, size: 'max' }).map((list) => list.join('')),
        fc.uint8Array(),
      ),
      (content) => {
        try {
          return readReturns(content).returns.every(Number.isFinite);
        } catch (error) {
          if (error instanceof QuantailError) return true;
          throw error;
        }
      },
    ),
    { numRuns: 2000 },
  );
});

sharedTest('every real download is read', () => {
  const expected = {
    'ariva_dax_german.csv': ['Schlusskurs', '2020-12-30', 13761.38, 13718.78],
    'ecb_eurofxref_hist.csv': ['USD', '2025-02-28', 1.0477, 1.0411],
    'fred_dexuseu_dots.csv': ['DEXUSEU', '1999-01-05', 1.1812, 1.176],
    'investing_dax.csv': ['Price', '2019-06-14', 12169.05, 12084.3],
    'nasdaq_aapl_dollar.csv': ['Close/Last', '2020-02-28', 273.52, 273.36],
    'yahoo_hsi_null_rows.csv': ['Adj Close', '1987-01-02', 2568.300049, 2540.100098],
    'yfinance_3line_gspc.csv': ['Close ^GSPC', '2015-01-05', 2058.199951171875, 2020.5799560546875],
  };
  for (const name of readdirSync(`${sharedFolder}/data/downloads`)) {
    const [column, date, ...prices] = expected[name];
    const series = readReturns(
      readFileSync(`${sharedFolder}/data/downloads/${name}`),
      column === 'USD' ? { column } : {},
    );
    expect([series.column, series.dates]).toEqual([column, series.dates.toSorted()]);
    expectClose(series.returns[series.dates.indexOf(date)], returnsOf(prices)[0], 1e-12);
  }
});

test('a backtest as CSV has its dates, leaves negative numbers alone, and disarms a formula', () => {
  const returns = typicalReturns(40);
  const result = backtest(ewma(), returns, { start: 39 });
  const { quantiles, expectedShortfall } = result.levels[0];
  expect(
    toCsv(result, { dates: Array.from(returns, (_, t) => `day ${t}`), name: '@x' })
      .split('\n')
      .slice(0, 2),
  ).toEqual([
    'series,date,return,quantile_0.05,expectedShortfall_0.05,hit_0.05',
    `"'@x",day 39,${returns[39]},${quantiles[0]},${expectedShortfall[0]},${Number(returns[39] < quantiles[0])}`,
  ]);
});
