// Which slot a bar falls in, which bars come next, and the kernel's scales beside their plain twin.

import fc from 'fast-check';
import { expect, test } from 'vitest';
import { newClock, newSlots, tick } from '../../src/estimation/calendar/clock.js';
import { courseOf, learn, newPattern } from '../../src/estimation/calendar/pattern.js';
import { backtest, ewma, fit, forecast, seasonal } from '../../src/index.js';
import { Random } from '../../src/numeric/random.js';
import { DAY, HOUR, intraday, iso, MINUTE, sessions } from '../support/calendar.ts';
import { expectClose, normals } from '../support/index.ts';

const model = seasonal({ model: ewma({ lambda: 0.99 }) });
const fitOf = (times) => fit(model, intraday(times).returns, { dates: times });
const scalesOf = ({ pattern }) => Object.fromEntries(pattern.map(({ slot, scale }) => [slot, scale]));
const nextOf = (times, horizon = 1) => forecast(fitOf(times), { horizon, paths: 1000 }).periods;

test.each([1, 2, 3, 4, 5, 6])('the kernel gives the scales of the plain steps, on ragged bars of seed %i', (seed) => {
  const random = new Random(seed);
  const step = [MINUTE, 5 * MINUTE, 30 * MINUTE, HOUR, 4 * HOUR, DAY][seed - 1];
  const times = Float64Array.from(
    sessions(step < HOUR ? 40 : 400, step).filter((_, t) => t < 40 || random.uniform() > 0.03),
  );
  const events = [...times].filter(() => random.uniform() < 0.01);
  const returns = normals(times.length, seed).map((z) => (random.uniform() < 0.1 ? 0 : z ** 3));
  const clock = newClock(times, events);
  const pattern = newPattern(clock);
  const plain = returns.map((value, t) => learn(pattern, clock, tick(clock, times[t], newSlots()), value));
  const course = courseOf({ returns, times, events, shared: new Map() });
  expect(course.scales).toEqual(plain);
  expect(course.pattern).toEqual(pattern);
});

test('minute bars find the night and the quiet hour', () => {
  const times = sessions(70, MINUTE);
  const scales = scalesOf(fitOf(times));
  expectClose(scales['at 12:00'] / scales['at 14:00'], 0.5, 0.1);
  expect(scales['after a night'] / scales['at 14:00']).toBeGreaterThan(2.5);
  expect(nextOf(times.slice(0, -1), 3).map(({ date, slot }) => [date, slot])).toEqual([
    ['2023-03-10T15:59:00', 'at 15:00'],
    ['2023-03-13T09:00:00', 'after a weekend'],
    ['2023-03-13T09:01:00', 'at 09:00'],
  ]);
});

test('in UTC, the hours follow summer time', () => {
  const isSummer = (date) => (date > '2023-03-12' && date < '2023-11-05') || date > '2024-03-10';
  const local = sessions(445, 30 * MINUTE);
  const utc = local.map((time) => time + (isSummer(iso(time)) ? 4 : 5) * HOUR);
  const { returns } = intraday(local);
  const [own, shifted] = [local, utc].map((dates) => fit(model, returns, { dates }));
  expectClose(shifted.scales, own.scales, 1e-12);
  expect(forecast(shifted).periods[0].date).toBe('2024-03-22T13:00:00');
});

test('the bar after a half day follows a closure, and one half day does not move the usual close', () => {
  const times = sessions(200, HOUR, (date) =>
    date === '2023-07-12' ? [9, 13] : date === '2023-07-04' ? undefined : [9, 16],
  );
  const { scales } = fitOf(times);
  const at = (date) => times.indexOf(Date.parse(`${date}Z`));
  for (const date of ['2023-07-05T09:00', '2023-07-13T09:00'])
    expect(scales[at(date)]).toBeGreaterThan(2 * scales[at(date) + 1]);
  // A week later the market is open in the afternoon, and a week after the holiday it is open at all.
  expect(nextOf(times.slice(0, at('2023-07-19T12:00') + 1))[0].date).toBe('2023-07-19T13:00:00');
  expect(nextOf(times.slice(0, at('2023-07-10T15:00') + 1))[0].date).toBe('2023-07-11T09:00:00');
});

test('a lone outage of a market that never closes is not foreseen', () => {
  const times = Array.from({ length: 2000 }, (_, t) => Date.UTC(2023, 0, 2) + (t < 1500 ? t : t + 20) * HOUR);
  const { levels } = backtest(model, normals(2000), { dates: times, refitEvery: 500 });
  expect(levels[0].slots.filter(({ isMarked }) => isMarked)).toEqual([]);
});

test('Christmas and New Year on one weekday do not remove it from the coming week', () => {
  const shut = ['2023-12-25', '2024-01-01', '2024-01-15'];
  const times = sessions(383, HOUR, (date) => (shut.includes(date) ? undefined : [9, 16]));
  for (const [friday, monday] of [
    ['2024-01-05', '2024-01-08'],
    ['2024-01-19', '2024-01-22'],
  ])
    expect(nextOf(times.filter((time) => iso(time).slice(0, 10) <= friday))[0].date).toBe(`${monday}T09:00:00`);
});

test('plain days leave the clock and the pattern that learning from each in turn leaves', () =>
  fc.assert(
    fc.property(
      fc.array(fc.constantFrom(1, 1, 1, 1, 1, 3, 4, 50), { minLength: 2, maxLength: 300, size: 'max' }),
      (gaps) => {
        let time = Date.UTC(2020, 0, 1);
        const [times, returns] = [Float64Array.from(gaps, (gap) => (time += gap * 864e5)), normals(gaps.length)];
        const clock = newClock(times, []);
        const pattern = newPattern(clock);
        const scales = returns.map((value, t) => learn(pattern, clock, tick(clock, times[t], newSlots()), value));
        expect(courseOf({ returns, times, shared: new Map() })).toMatchObject({ clock, pattern, scales });
      },
    ),
  ));
