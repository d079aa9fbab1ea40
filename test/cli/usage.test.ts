import { expect, test } from 'vitest';
import { parseValue } from '../../src/cli/values.js';
import { expectRefusal, quantail } from '../support/index.ts';

const nested = (opening, closing) => `${opening.repeat(5000)}ewma${closing.repeat(5000)}`;

test.each([
  ['an unknown flag', ['fit', '-', '--\u001b[2J\n\u009b'], "unknown option '--\\u001b[2J\\u000a\\u009b'. Add --help"],
  ['an unknown command', ['fit\u0007'], "unknown command 'fit\\u0007'. Did you mean fit? Add --help"],
  ['a deep model', ['fit', '-', '-m', nested('combine(models=[', '])')], 'nested more than 20 deep'],
])('%s is refused in one printable line', (_, args, message) => {
  const { status, stderr } = quantail(args);
  expect(stderr).toContain(message);
  expect([status, stderr]).toEqual([1, expect.stringMatching(/^[ -~]{1,200}\n$/)]);
});

test.each([
  ['[', ']'],
  ['{a:', '}'],
  ['a=', ''],
  ['f(a=', ')'],
])('nesting by %s%s has a limit', (opening, closing) => {
  expectRefusal(() => parseValue(nested(opening, closing)), 'LIMIT_EXCEEDED', /nested more than 20 deep/);
});
