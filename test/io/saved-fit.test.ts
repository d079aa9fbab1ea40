import { readFileSync } from 'node:fs';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { deserialize, fit, forecast, hybrid, QuantailError, serialize, summary, update } from '../../src/index.js';
import { expectClose, expectRefusal, typicalReturns } from '../support/index.ts';

const fitted = fit(hybrid(), typicalReturns(100));
const text = serialize(fitted);

test('files of format version 1 open whole, and forecast as they did', () => {
  const lines = readFileSync('test/fixtures/fits-v1.jsonl', 'utf8')
    .trim()
    .split('\n')
    .map((line) => JSON.parse(line));
  expect(new Set(lines.map(({ saved }) => saved.fit.model.kind)).size).toBe(11);
  for (const { saved, next, afterUpdate } of lines) {
    const restored = deserialize(JSON.stringify(saved));
    expect(JSON.parse(serialize(restored)).fit).toEqual(JSON.parse(JSON.stringify(saved.fit)));
    expectClose(forecast(restored).levels, next, 1e-12);
    expectClose(forecast(update(restored, [-2, 1])).levels, afterUpdate, 1e-12);
    expect(summary(restored)).toContain(restored.model.kind);
  }
});

test('a file survives a formatter and a byte-order mark', () => {
  expect(forecast(deserialize(`\uFEFF${JSON.stringify(JSON.parse(text), null, 2)}`))).toEqual(forecast(fitted));
});

test('a damaged, foreign or newer file is refused by its cause', () => {
  const refused = (given, pattern) => expectRefusal(() => deserialize(given), 'INVALID_FILE', pattern);
  refused(text.slice(0, -40), /damaged or cut short/);
  refused(text.replace('"n":100', '"n":101'), /damaged.*checksum/);
  refused(text.replace('"excess"', '"exces"'), /damaged.*fit.state.filter.levels\[0\]/);
  refused(text.replace('"version":1', '"version":2'), /newer.*version 2.*Upgrade/);
  for (const foreign of ['', 'date,close', '{"a":1}', 'null', '[]']) refused(foreign, /not a saved quantail fit/);
});

test('no changed character gives another fit in silence', () =>
  fc.assert(
    fc.property(fc.nat(text.length - 1), fc.constantFrom(...'0179-e",}]x '), (place, character) => {
      let restored;
      try {
        restored = deserialize(text.slice(0, place) + character + text.slice(place + 1));
      } catch (error) {
        return error instanceof QuantailError;
      }
      expect(JSON.stringify(restored)).toBe(JSON.stringify(deserialize(text)));
    }),
    { numRuns: 500 },
  ));
