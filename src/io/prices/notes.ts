// Many assets' notes as a few.

import { some } from '../../errors.js';

/** Notes of one kind that have more wordings than this are shown by one example. */
const MAX_WORDINGS = 3;

/** The opening words, less what varies: names, numbers and plurals. */
function kindOf(note: string): string {
  return note
    .replace(/"(?:\\.|[^"\\])*"|[^a-z ]|s\b/gi, '')
    .split(/ +/, 5)
    .join(' ');
}

/** A note that all have is given bare, and any other with whom it concerns. */
export function groupedNotes(owners: readonly { name: string; notes: readonly string[] }[]): string[] {
  const kinds = new Map<string, Map<string, string[]>>();
  for (const { name, notes } of owners) {
    for (const note of notes) {
      const kind = kindOf(note);
      const wordings = kinds.get(kind) ?? new Map<string, string[]>();
      const names = wordings.get(note) ?? [];
      names.push(name);
      kinds.set(kind, wordings.set(note, names));
    }
  }
  return [...kinds.values()].flatMap((wordings) => {
    const worded = [...wordings].map(([note, names]) =>
      names.length === owners.length ? note : `${some(names)}: ${note}`,
    );
    if (worded.length <= MAX_WORDINGS) return worded;
    return `${worded[0]} Likewise ${some([...new Set([...wordings.values()].slice(1).flat())], 10)}.`;
  });
}
