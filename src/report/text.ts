// Numbers and tables as plain text.

/** Four significant digits, or a dash for what could not be computed. */
export function formatNumber(value: number | null | undefined): string {
  if (value === null || value === undefined) return '-';
  if (value === 0) return '0';
  const size = Math.abs(value);
  return size < 1e-4 || size >= 1e9 ? value.toExponential(2) : size >= 1000 ? value.toFixed(1) : value.toPrecision(4);
}

export function formatPValue(value: number | null): string {
  if (value === null) return '-';
  return value >= 1e-4 ? value.toFixed(4) : value >= 1e-300 ? value.toExponential(1) : '<1e-300';
}

/** A level as a percentage, such as 2.5%. */
export function formatLevel(tau: number): string {
  return `${Number((100 * tau).toPrecision(10))}%`;
}

export function formatRate(rate: number): string {
  return `${(100 * rate).toFixed(2)}%`;
}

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
