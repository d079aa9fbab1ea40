// The programs of programs/ see in this build all that they saw in the release.

import { readFileSync } from 'node:fs';
import { afterAll, expect, test } from 'vitest';
import { losses } from './support/losses.js';
import { createProject, PROGRAMS } from './support/project.js';
import { ESTIMATED } from './support/tolerances.js';

const project = createProject();
afterAll(project.remove);

test.concurrent.for(PROGRAMS)('programs/%s.js sees what it saw in the release', async (program) => {
  const { seen, tolerance } = await project.observe(program);
  const expected = JSON.parse(readFileSync(project.path(`expected/${program}.json`), 'utf8'));
  expect(losses(seen, expected, tolerance)).toEqual([]);
});

test('an addition is no loss; a missing field, another type or another count is', () => {
  const expected = { n: 500, levels: [{ loss: 1 }] };
  expect(losses({ n: 500, more: 1, levels: [{ loss: 1.001, more: 1 }] }, expected, ESTIMATED)).toEqual([]);
  for (const change of [
    { n: 501 },
    { levels: [] },
    { levels: [{}] },
    { levels: [{ loss: '1' }] },
    { levels: [{ loss: 1.1 }] },
  ])
    expect(losses({ ...expected, ...change }, expected, ESTIMATED)).toHaveLength(1);
});
