// Tables as plain text.

/** Text that a terminal shows rather than obeys: control and direction characters become escapes. */
export function printable(text: string): string {
  return text.replace(
    /[\p{Cc}\u202a-\u202e\u2066-\u2069]/gu,
    (character) => `\\u${character.charCodeAt(0).toString(16).padStart(4, '0')}`,
  );
}

/** A titled table of text, which the terminal and the page each lay out in their own way. */
export interface Table {
  title: string;
  /** Empty for a table without a header. */
  header: string[];
  rows: string[][];
  notes?: string[];
}

export function renderTable({ title, header, rows, notes = [] }: Table): string {
  const cells = (header.length > 0 ? [header, ...rows] : rows).map((row) => row.map(printable));
  const widths: number[] = [];
  for (const row of cells) row.forEach((cell, j) => (widths[j] = Math.max(widths[j] ?? 0, cell.length)));
  const lines = cells.map((row) =>
    row.map((cell, j) => (j === 0 ? cell.padEnd(widths[j]) : cell.padStart(widths[j]))).join('  '),
  );
  return [printable(title), ...[...lines, ...notes.map(printable)].map((line) => `  ${line}`.trimEnd())].join('\n');
}
