// The search on two wells whose depths the test sets from day to day.

import { expect, test } from 'vitest';
import { Search } from '../../src/numeric/search.js';

const N = 1000;

/** `depthsOn(day)` gives each well's value, or undefined while it does not exist. Gives each day's choice. */
function roll(depthsOn, days, { every = 1, fallOn = () => 0 } = {}) {
  let [day, descents] = [0, 0];
  const reach = (wanted) => {
    const well = depthsOn(day)[wanted] === undefined ? 0 : wanted;
    return { well, value: depthsOn(day)[well], converged: true, fall: fallOn(day) };
  };
  const search = new Search({
    starts: () => [[0], [0], [1], [0]],
    descend: ([well]) => (descents++, reach(well)),
    follow: ({ well }) => reach(well),
    doubtful: () => true,
  });
  const wells = [];
  for (; day < days; day += every) wells.push(search.run(every, N).well);
  return { wells, descents };
}

test('a rival that appears and slowly deepens is taken on the day that it wins, for few descents', () => {
  const { wells, descents } = roll((day) => [1, day < 100 ? undefined : 1 + (0.1 * (200.5 - day)) / N], 400);
  expect(wells.indexOf(1)).toBe(201);
  expect(wells.lastIndexOf(0)).toBe(200);
  expect(descents).toBeLessThan(400 / 2);
});

test('a rival that is born the best is found at once after a jump, or a long gap between refits', () => {
  const depths = (day) => [1, day < 300 ? undefined : 0.9];
  expect(roll(depths, 400, { fallOn: (day) => (day === 300 ? 0.05 : 0) }).wells.indexOf(1)).toBe(300);
  expect(roll(depths, 400, { every: 60 }).wells.indexOf(1)).toBe(5);
  expect(roll(depths, 400).wells.indexOf(1)).toBeLessThanOrEqual(360);
});
