import { expect, test } from 'vitest';
import { fit, garch, smoothTransition, smoothTransitionGarch } from '../../src/index.js';
import { focused } from '../../src/report/focus.js';
import { picturesOf } from '../../src/report/pictures.js';
import { sp500 } from '../support/index.ts';

const returns = sp500().slice(-600);

test.each([
  ['logistic', smoothTransition({ grid: [6, 4] })],
  ['threshold', smoothTransition({ grid: [6, 4], transition: 'threshold' })],
  ['likelihood', smoothTransitionGarch()],
])('the %s transition is drawn from 0 to 1 about its location, after the news impact curve', (_, model) => {
  const fitted = fit(model, returns, { tau: 0.05, inference: false });
  const pictures = picturesOf(fitted, { returns });
  expect(pictures[0].title).toBe('News-impact curve');
  const [{ x, lines }] = pictures.find(({ title }) => title === 'Transition function').plots;
  const { location } = { ...fitted.volatility.params, ...fitted.levels[0].params };
  const { values } = lines[0];
  expect(values.map((weight) => weight > 0.5)).toEqual(x.map((value) => value > location));
  expect(values[0]).toBeLessThan(0.01);
  expect(values.at(-1)).toBeGreaterThan(0.99);
});

test('one regime has no transition to draw', () => {
  for (const model of [smoothTransition({ regimes: 1 }), garch()]) {
    const titles = picturesOf(fit(model, returns, { inference: false }), { returns }).map(({ title }) => title);
    expect(titles).not.toContain('Transition function');
  }
});

test('a nearly open interval or a wild estimate does not flatten a plot', () => {
  const pictureOf = (values, upper) => ({
    title: '',
    caption: '',
    plots: [
      {
        xLabel: 'level',
        yLabel: 'gamma',
        x: [...values.keys()],
        lines: [{ label: '', values }],
        band: [values.map(() => 1), upper],
        range: [0, 1.1 * Math.max(...upper)],
      },
    ],
  });
  for (const last of [6, 1e5]) {
    const { plots, caption } = focused(pictureOf([2, 3, 4, 5, 6, last], [3, 4, 900, 6, 7, 2e5]));
    const [least, most] = plots[0].range;
    expect(least).toBeLessThan(1);
    expect(most).toBeGreaterThan(7);
    expect(most).toBeLessThan(15);
    expect(caption).toContain('gamma');
  }
  const modest = pictureOf([2, 3, 4, 5, 6], [3, 4, 5, 6, 7]);
  expect(focused(modest)).toBe(modest);
});
