// The rows that the kernel reads must come to what the reader makes of them one by one.

import { execFileSync } from 'node:child_process';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { readPrices, readReturns } from '../../src/io/index.js';
import { written } from '../../src/io/tables/calendar.js';
import { NumberColumn } from '../../src/io/tables/kept.js';
import { WrittenDates } from '../../src/io/tables/written-dates.js';
import { plainRows } from '../../src/kernel/plain-rows.js';

const DAY = 86_400_000;
const seeded = (numRuns: number) => ({ seed: 7, numRuns });
const spelt = (characters: string, minLength: number, maxLength: number) =>
  fc.string({ unit: fc.constantFrom(...characters), minLength, maxLength, size: 'max' });

/** What the kernel makes of one row, or undefined if it leaves the row unread. */
function inKernel(date: string, number: string) {
  const plan = { separator: ';', width: 2, dateColumn: 0, numbers: [1], labels: [] };
  const found = plainRows(`${date};${number}`, plan);
  return found?.runs.length ? found : undefined;
}

test('a number of up to 19 digits has the bits that Number gives it', () => {
  const halfway = ['9007199254740993', '9007199254740995', '4503599627370496.5', '4503599627370497.5'];
  const near = ['9007199254740993.01', '4503599627370496.49', '0.000999999999999999999', '9999999999999999999'];
  const typed = fc
    .tuple(fc.constantFrom('', '-'), spelt('0123456789', 1, 19), fc.nat(18))
    .map(([sign, digits, at]) => `${sign}${digits.slice(0, at + 1)}.${digits.slice(at + 1)}`)
    .filter((cell) => !/\.\d{3}$/.test(cell));
  const printed = fc.integer({ min: 1e5, max: 2e9 }).map((whole) => String(whole / 7_000_003));
  const check = (cell: string) => {
    expect(inKernel('2024-01-02', cell)?.columns[0].values[0]).toBe(Number(cell));
  };
  [...halfway, ...near].forEach(check);
  fc.assert(fc.property(fc.oneof(typed, printed), check), seeded(3000));
});

test('any cell that the kernel takes for a number is kept as it would be alone', () => {
  const pieces = fc.constantFrom('0', '1', '25', '375', '000', '.', ',', ',500', '.125', '-', '$', ' ', 'e', '%');
  const rows = Uint32Array.of(0);
  const kept = (column: NumberColumn) => [
    column.tally(rows),
    column.unitAt(0),
    column.valuesAt(rows, '.'),
    column.valuesAt(rows, ','),
  ];
  let taken = 0;
  const check = (parts: string[]) => {
    const found = inKernel('2024-01-02', parts.join(''));
    if (!found) return;
    const [alone, inBulk] = [0, 1].map(() => new NumberColumn(1, 1, new Set()));
    alone.set(0, parts.join(''));
    inBulk.setRun(0, found.columns[0], 0, 1);
    expect(kept(inBulk)).toEqual(kept(alone));
    taken++;
  };
  fc.assert(fc.property(fc.array(pieces, { maxLength: 5 }), check), seeded(5000));
  expect(taken).toBeGreaterThan(500);
});

test('an ISO date has the time that Date.UTC gives it, and an impossible one is left unread', () => {
  const years = fc.oneof(fc.integer({ min: 1000, max: 9999 }), fc.constantFrom(1900, 2000, 2024, 2100));
  const days = fc.oneof(fc.nat(32), fc.integer({ min: 28, max: 31 }));
  const pair = (value: number) => String(value).padStart(2, '0');
  const check = (year: number, month: number, day: number, hour: number) => {
    const time = Date.UTC(year, month - 1, day, hour, 30);
    const exists = new Date(time).getUTCMonth() === month - 1;
    const cell = `${year}-${pair(month)}-${pair(day)} ${pair(hour)}:30`;
    expect(inKernel(cell, '1')?.times[0]).toBe(exists ? time : undefined);
  };
  fc.assert(fc.property(years, fc.nat(13), days, fc.nat(23), check), seeded(3000));
});

test('any cell that the kernel takes for a date is kept as it would be alone', () => {
  const cells = fc
    .tuple(
      fc.constantFrom('2024', '0999', '1', '12', '31', '124'),
      fc.constantFrom('-', '/', '.'),
      fc.constantFrom('2', '02', '12'),
      fc.constantFrom('-', '/', '.'),
      fc.constantFrom('09', '30', '1999', '2024'),
      fc.constantFrom('', '', ' 09:30', 'T23:59:59', ' 24:00:01', ' 9:30', 'T10:00:00.000', ' 10:00:00.250'),
      fc.constantFrom('', '', 'Z', '-05:00', '+05:30', '+0100', ' PM'),
    )
    .map((parts) => parts.join(''));
  let taken = 0;
  const check = (cell: string) => {
    const found = inKernel(cell, '1');
    if (!found) return;
    const [alone, inBulk] = [new WrittenDates(1), new WrittenDates(1)];
    alone.set(0, written(cell)!);
    inBulk.setRun(0, found, 0, 1);
    for (const order of [undefined, 'dmy', 'mdy', 'ymd'] as const)
      expect(inBulk.likeliest(Uint32Array.of(0), order)).toEqual(alone.likeliest(Uint32Array.of(0), order));
    expect(inBulk.offsets).toEqual(alone.offsets);
    taken++;
  };
  const bare = fc.oneof(
    fc.integer({ min: 17_990_000, max: 22_010_000 }).map((day) => String(day - (day % 10_000) + (day % 1400))),
    fc.tuple(spelt('0123456789', 8, 11), fc.constantFrom('', '000')).map((parts) => parts.join('')),
  );
  fc.assert(fc.property(fc.oneof(cells, bare), check), seeded(6000));
  expect(taken).toBeGreaterThan(300);
});

const barsOf = (count: number): string[][] =>
  Array.from({ length: count }, (_, t) => {
    const close = 100 + 20 * Math.sin(t / 40) + ((t * t) % 13) / 7;
    const date = new Date(1e12 + t * DAY).toISOString().slice(0, 10);
    return [date, 'AAA', (close + 1).toFixed(3), (close - 1).toFixed(2), String(close)];
  });
const HEADER = 'Date,Ticker,High,Low,Close';

/** Both readers' results or refusals. */
const outcomesOf = (text: string) =>
  [readReturns, readPrices].map((read) => {
    try {
      return read(text);
    } catch (error) {
      return (error as Error).message;
    }
  });

test('a file with faults is read alike in bulk and row by row', () => {
  const faults = fc.constantFrom(
    ...['', 'null', 'inf', '-99', '1,5', '"7"', '"', '"a\nb"', 'é', '5%', '$5', '2001-02-30', 'BBB', '\n', ',,'],
    `\n${HEADER}\n`,
  );
  const edits = fc.array(fc.tuple(fc.nat(299), fc.nat(4), faults), { maxLength: 3 });
  const check = (changes: [number, number, string][], quote: string) => {
    const rows = barsOf(300).map((cells) => cells.map((cell) => quote + cell + quote));
    for (const [row, column, fault] of changes) rows[row][column] = fault;
    const text = `${HEADER}\n${rows.join('\n')}`;
    // A no-break space makes a blank line, and text that the kernel does not take.
    expect(outcomesOf(text)).toEqual(outcomesOf(`${text}\n\u00a0`));
  };
  fc.assert(fc.property(edits, fc.constantFrom('', '"'), check), seeded(60));
});

test('lines are counted across stretches, whoever reads them', () => {
  const rows = barsOf(8000);
  rows[3500][1] = '"A\nÅ"';
  rows[7000][4] = '1x';
  const text = `${HEADER}\n${rows.join('\n')}\n`;
  expect(() => readReturns(text)).toThrow('Line 7003 has "1x" in "Close"');
});

test('a host that forbids WebAssembly reads a long file all the same', () => {
  const input = `${HEADER}\n${barsOf(400).join('\n')}`;
  const script = `
    import { readFileSync } from 'node:fs';
    import { readReturns } from 'quantail/io';
    let attempts = 0;
    WebAssembly.Module = class { constructor() { attempts++; throw new WebAssembly.CompileError('forbidden'); } };
    const { returns } = readReturns(readFileSync(0));
    console.log(JSON.stringify({ returns: [...returns], attempts }));`;
  const printed = execFileSync(process.execPath, ['--input-type=module', '-e', script], { input, encoding: 'utf8' });
  expect(JSON.parse(printed)).toEqual({ returns: [...readReturns(input).returns], attempts: 1 });
});
