// A study's output: Markdown, printed as it comes and kept for the study's page.

import { target } from '../targets.js';

export const percent = (share, digits = 1) => (100 * share).toFixed(digits);

/** Our figure with the published one in brackets; alone where there is none. */
export const beside = (ours, published) => (published == null ? ours : `${ours} [${published}]`);

function wrap(text, width = 120) {
  const lines = [];
  for (const word of text.trim().split(/\s+/)) {
    if (lines.length > 0 && lines.at(-1).length + word.length < width) lines[lines.length - 1] += ` ${word}`;
    else lines.push(word);
  }
  return lines.join('\n');
}

export class Report {
  #blocks = [];
  skipped = false;

  #add(block) {
    this.#blocks.push(block);
    console.log(`${block}\n`);
  }

  title(text) {
    this.#add(`# ${text}`);
  }

  section(text) {
    this.#add(`## ${text}`);
  }

  text(paragraph) {
    this.#add(wrap(paragraph));
  }

  table(header, rows) {
    const cells = [header, ...rows].map((row) => row.map(String));
    const widths = header.map((_, j) => Math.max(3, ...cells.map((row) => row[j].length)));
    const rule = widths.map((width) => '-'.repeat(width));
    const line = (row) => `| ${row.map((cell, j) => cell.padEnd(widths[j])).join(' | ')} |`;
    this.#add([cells[0], rule, ...cells.slice(1)].map(line).join('\n'));
  }

  /** Lists a figure on the page. Its target is for the terminal. */
  check(label, figure, goal, isMet) {
    const finding = `${label[0].toUpperCase()}${label.slice(1)}: ${figure}`;
    target(finding, goal, isMet);
    this.#add(`- ${wrap(`${finding}.`, 118).replaceAll('\n', '\n  ')}`);
  }

  /** Lists the range of `values`, whose target is that every one lies from `low` to `high`. */
  checkRange(label, values, [low, high], show = (share) => `${percent(share)}%`) {
    const inside = values.filter((value) => value >= low && value <= high).length;
    this.check(
      label,
      [...new Set([Math.min(...values), Math.max(...values)].map((value) => show(value)))].join(' to '),
      `${show(low)} to ${show(high)}; ${inside} of ${values.length} inside`,
      values.length > 0 && inside === values.length,
    );
  }

  skip(part) {
    this.skipped = true;
    this.text(`Skipped: ${part} needs the folder \`shared\` beside the checkout.`);
  }

  markdown() {
    // Figures that follow one another make one list.
    return this.#blocks.join('\n\n').replace(/^((?:- | {2}).*\n)\n(?=- )/gm, '$1');
  }
}
