// Linear restrictions as they are typed: "alpha + beta = 1", or several with commas between them.

import type { Restriction } from '../contract/restrictions.js';
import { QuantailError, show } from '../errors.js';

/** It takes all its digits, so that 1e-3 is not read as 1 times e, less 3. */
const NUMBER = String.raw`(?:\d+\.?\d*|\.\d+)(?:[eE][+-]?\d+)?(?![eE][+-]?\d)`;

/** A sign, then a number, a name or both. The fit's own `names` may hold any character, as a regressor's can. */
function termPattern(names: readonly string[]): RegExp {
  const known = names
    .toSorted((a, b) => b.length - a.length)
    .map((name) => name.replace(/[\\^$.*+?()[\]{}|]/g, '\\$&'));
  const name = `(${[...known, String.raw`[A-Za-z_]\w*`].join('|')})(?!\\w)`;
  return new RegExp(String.raw`\s*([+-]?)\s*(?:(?:(${NUMBER})\s*\*?\s*)?${name}|(${NUMBER}))\s*`, 'y');
}

/** `flag` is named in a refusal. */
export function parseEquations(text: string, names: readonly string[], flag: string): Restriction[] {
  const refusal = new QuantailError(
    'INVALID_OPTION',
    `${flag} takes linear equations, such as "alpha+beta=1" or "alpha=0.1,beta=0.9"; got ${show(text)}.`,
  );
  const term = termPattern(names);
  let position = 0;

  /** Reads one side of an equation. */
  const readSum = (): { name?: string; weight: number }[] => {
    const terms = [];
    do {
      term.lastIndex = position;
      const match = term.exec(text);
      if (!match) throw refusal;
      const [, sign, factor, name, constant] = match;
      terms.push({ name, weight: Number(`${sign}${factor ?? constant ?? 1}`) });
      position = term.lastIndex;
    } while (text[position] === '+' || text[position] === '-');
    return terms;
  };

  const restrictions: Restriction[] = [];
  do {
    const left = readSum();
    if (text[position++] !== '=') throw refusal;
    const weights = new Map<string, number>();
    let value = 0;
    for (const { name, weight } of [...left, ...readSum().map((own) => ({ ...own, weight: -own.weight }))]) {
      if (name === undefined) value -= weight;
      else weights.set(name, (weights.get(name) ?? 0) + weight);
    }
    restrictions.push({ weights: Object.fromEntries(weights), value });
  } while (text[position++] === ',');
  if (position <= text.length) throw refusal;
  return restrictions;
}
