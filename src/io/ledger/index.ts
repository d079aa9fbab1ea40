// Reads a record of one's own profit and loss, with the VaR that was forecast for it.

import { formatLevel } from '../../contract/format.js';
import type { Period } from '../../contract/period.js';
import { isRefusal, show, some } from '../../errors.js';
import { boolean, type Fields, number, optional, record } from '../../schema.js';
import type { Content } from '../cells/decode.js';
import type { Decimal } from '../cells/numbers.js';
import { tableOfFile } from '../files.js';
import { count, option, READ_FIELDS, type ReadOptions, refusal } from '../options.js';
import { codesOf } from '../series/missing.js';
import { describeHoles, spacingOf } from '../series/period.js';
import { checkJoins, withoutRepeats } from '../series/stacking.js';
import { readValues } from '../series/values.js';
import { alignedWith } from '../tables/aligned.js';
import type { Column } from '../tables/file.js';
import { nameOf } from '../tables/names.js';
import { allRows, gather, type Rows, select } from '../tables/rows.js';
import { doubtsOn } from './doubts.js';
import { candidatesIn, chooseColumns, type ColumnChoices, confidenceIn, namesLoss } from './headings.js';

/** Options of the price reader that a ledger does not take. */
const FOR_PRICES = ['column', 'exogenous', 'regressors', 'values', 'changes', 'gaps'] as const;
type SharedOptions = Omit<ReadOptions, (typeof FOR_PRICES)[number]>;

export interface ProfitAndLossOptions extends SharedOptions, ColumnChoices {
  /** Each row's VaR was computed at its close, for the next row. */
  nextDay?: boolean;
}

export interface Gap {
  /** How many complete days came before it. */
  after: number;
  /** False only where the VaR held and just the shortfall is missing. */
  countsAsHit: boolean;
}

/** Oldest first, and only the days that have every figure. */
export interface ProfitAndLoss {
  dates: string[] | null;
  period?: Period;
  /** A loss is negative. */
  profitAndLoss: Float64Array;
  /** The forecast for the same entry of `profitAndLoss`, as a positive loss. So is the shortfall. */
  valueAtRisk: Float64Array;
  expectedShortfall?: Float64Array;
  /** Such as 0.99. */
  confidence: number;
  /** Their headings. */
  columns: { pnl: string; var: string; shortfall?: string };
  nextDay: boolean;
  /** The days that were skipped for a missing figure, but that the record should have covered. */
  gaps: Gap[];
  /** The days of profit and loss before the first VaR. They are no gaps, since a model needs days to start. */
  daysBefore: number;
  /** What was chosen and what was skipped, in sentences. */
  notes: string[];
  /** Signs that the columns are not what they were taken for. */
  doubts: string[];
}

const { column } = READ_FIELDS;
const sharedFields = Object.fromEntries(
  Object.entries(READ_FIELDS).filter(([name]) => !FOR_PRICES.some((each) => each === name)),
) as Fields<SharedOptions>;
const ledgerOptions = record<ProfitAndLossOptions>({
  ...sharedFields,
  pnl: column,
  var: column,
  shortfall: column,
  confidence: optional(number('a number from 0.5 to below 1, such as 0.99', (value) => value >= 0.5 && value < 1)),
  nextDay: optional(boolean),
});

const headingOf = ({ sheet, kept }: Column): string => nameOf(sheet, kept.column);

/** One mark for all the columns, since they are compared. */
function commonDecimal(sources: readonly Column[], rows: Rows, notes: string[]): Decimal {
  const [{ sheet, options }] = sources;
  if (options.decimal) return options.decimal;
  const tallies = sources.map(({ kept }) => kept.tally(rows));
  const [points, commas] = (['points', 'commas'] as const).map((key) =>
    tallies.reduce((sum, each) => sum + each[key], 0),
  );
  if (commas > points) {
    notes.push('Read the comma as the decimal mark.');
    return ',';
  }
  const isOpen = ({ kept }: Column): boolean => {
    const [byPoint, byComma] = [kept.valuesAt(rows, '.'), kept.valuesAt(rows, ',')];
    return byPoint.some((value, i) => Math.abs(value - byComma[i]) > 0);
  };
  if (points > 0 || sheet.separator === ',' || !sources.some(isOpen)) return '.';
  throw refusal(
    `In figures such as 1.234 or 1,234 the mark could part decimals or thousands. Set ${option('decimal')}.`,
  );
}

/** NaN where a row has none. A run of nines may be a real loss, so only the caller's codes mark a missing figure. */
function figuresOf(
  { sheet, table, kept, options }: Column,
  rows: Rows,
  mark: Decimal,
): { figures: Float64Array; percent: boolean } {
  const present = select(allRows(rows.length), (i) => !kept.isMissing(rows[i]));
  const { values, percent } = readValues(
    sheet,
    table.lines,
    kept,
    present.map((i) => rows[i]),
    { decimal: mark },
  );
  const codes = codesOf(values, mark, { missing: ['none', ...[options.missing ?? []].flat()] });
  const figures = new Float64Array(rows.length).fill(NaN);
  present.forEach((i, k) => (figures[i] = codes.includes(values[k]) ? NaN : values[k]));
  return { figures, percent };
}

function asLosses(heading: string, figures: Float64Array, place: (t: number) => string, notes: string[]): Float64Array {
  const [above, below] = [1, -1].map((sign) => figures.findIndex((figure) => sign * figure > 0));
  if (above >= 0 && below >= 0) {
    throw refusal(
      `${show(heading)} has both signs: ${figures[above]} on ${place(above)}, and ${figures[below]} on ${place(below)}. Write every forecast as a positive loss; if one marks a missing figure, name it in ${option('missing')}.`,
    );
  }
  if (above < 0 && below < 0) throw refusal(`${show(heading)} is 0 on every row.`);
  notes.push(`${show(heading)} gives losses as ${below < 0 ? 'positive' : 'negative'} numbers.`);
  return figures.map(Math.abs);
}

function asProfits(heading: string, figures: Float64Array, notes: string[]): Float64Array {
  if (!namesLoss(heading)) return figures;
  if (!figures.some((figure) => figure > 0))
    throw refusal(
      `${show(heading)} is headed as a loss, but is never positive. If losses are negative in it, head it P&L.`,
    );
  notes.push(`${show(heading)} is headed as a loss, so a positive figure is money lost. If not, head it P&L.`);
  return figures.map((figure) => 0 - figure);
}

function confidenceOf(columns: ProfitAndLoss['columns'], given: number | undefined, notes: string[]): number {
  const headed = confidenceIn(columns.var);
  const confidence = given ?? headed ?? 0.99;
  const taken = `Took the confidence as ${formatLevel(confidence)}`;
  if (given === undefined)
    notes.push(headed ? `${taken}, from the heading.` : `${taken}. For another, set ${option('confidence')}.`);
  else if (headed && headed !== given)
    notes.push(`${taken}, as given, though the heading says ${formatLevel(headed)}.`);
  const ofShortfall = confidenceIn(columns.shortfall ?? '') ?? confidence;
  if (ofShortfall === confidence) return confidence;
  throw refusal(
    `${show(columns.shortfall)} is at ${formatLevel(ofShortfall)}, but the VaR at ${formatLevel(confidence)}. A shortfall is judged with the VaR of its own level: change ${option('var')}, or leave out ${option('shortfall')}.`,
  );
}

/**
 * `figureOf(k, i)` is the profit, VaR or shortfall for row `i`, or NaN. A row with neither of the first two is a holiday,
 * and a VaR after the last profit is still to be judged.
 */
function gapsIn(
  rows: Rows,
  isComplete: (i: number) => boolean,
  figureOf: (k: number, i: number) => number,
): Pick<ProfitAndLoss, 'gaps' | 'daysBefore'> {
  const has = (k: number, i: number): boolean => !Number.isNaN(figureOf(k, i));
  const first = rows.find((i) => has(1, i)) ?? 0;
  const last = rows.findLast((i) => has(0, i)) ?? 0;
  const gaps: Gap[] = [];
  let [after, daysBefore] = [0, 0];
  for (const i of rows) {
    if (isComplete(i)) after++;
    else if (i < first) daysBefore += Number(has(0, i));
    else if (i <= last && (has(0, i) || has(1, i)))
      gaps.push({ after, countsAsHit: !(figureOf(0, i) >= -Math.abs(figureOf(1, i))) });
  }
  return { gaps, daysBefore };
}

function ledgerOf(
  sources: Column[],
  earlierNotes: string[],
  { nextDay = false, confidence }: ProfitAndLossOptions,
): ProfitAndLoss {
  const [first] = sources;
  const { timeline } = first;
  const notes = [...earlierNotes, ...timeline.notes];
  const roughValue = (row: number): number => first.kept.roughValueAt(row);
  const rows = withoutRepeats({ ...first, rows: timeline.rows }, roughValue, first.options, notes);
  checkJoins({ ...first, rows }, undefined, first.conditions, notes);
  const mark = commonDecimal(sources, rows, notes);
  const read = sources.map((source) => figuresOf(source, rows, mark));
  const [pnl, forecast, shortfall] = sources.map(headingOf);
  const columns = { pnl, var: forecast, ...(sources.length > 2 && { shortfall }) };

  // Paired before any row is skipped, so that a forecast never slides to a later day.
  const lag = (k: number): number => Number(nextDay && k > 0);
  const paired = allRows(rows.length).subarray(Number(nextDay));
  const isComplete = (i: number): boolean => read.every(({ figures }, k) => !Number.isNaN(figures[i - lag(k)]));
  const [days, skipped] = [select(paired, isComplete), select(paired, (i) => !isComplete(i))];
  if (days.length === 0) throw refusal(`No row has figures in both ${show(pnl)} and ${show(forecast)}.`);
  if (read.some(({ percent }) => percent !== read[0].percent))
    throw refusal(
      `Only some of ${some(sources.map(headingOf), 3, show)} have percent signs. Give all in the same units.`,
    );
  if (skipped.length > 0)
    notes.push(
      `Skipped ${count(skipped.length, 'row')} with a missing figure: ${some(skipped, 3, (i) => timeline.brief(rows[i]))}.`,
    );
  notes.push(
    nextDay
      ? "Took each row's VaR as the forecast for the next row, so the first profit and loss and the last VaR are not judged."
      : `Took each row's VaR as the forecast for that same row. If it was computed at that row's close, set ${option('nextDay')}.`,
  );

  const [profitAndLoss, valueAtRisk, expectedShortfall] = read.map(({ figures }, k) => {
    const own = gather(days, (i) => figures[i - lag(k)]);
    const heading = headingOf(sources[k]);
    return k === 0
      ? asProfits(heading, own, notes)
      : asLosses(heading, own, (t) => timeline.placeOf(rows[days[t] - lag(k)]), notes);
  });
  const inside = sources.length > 2 ? expectedShortfall.findIndex((loss, t) => loss < valueAtRisk[t]) : -1;
  if (inside >= 0) {
    throw refusal(
      `On ${timeline.placeOf(rows[days[inside] - lag(1)])} the shortfall is smaller than the VaR, which it cannot be at the same confidence. Check ${option('shortfall')}.`,
    );
  }
  const spacing = timeline.isDated && rows.length > 1 ? spacingOf(timeline.timesOf(rows), notes) : undefined;
  if (spacing?.holes.length) notes.push(describeHoles(timeline, rows, spacing.holes));
  return {
    dates: timeline.isDated ? Array.from(days, (i) => timeline.dateOf(rows[i])) : null,
    ...(spacing && { period: spacing.period }),
    profitAndLoss,
    valueAtRisk,
    ...(sources.length > 2 && { expectedShortfall }),
    confidence: confidenceOf(columns, confidence, notes),
    columns,
    nextDay,
    ...gapsIn(paired, isComplete, (k, i) => (k === 0 && namesLoss(pnl) ? -1 : 1) * read[k].figures[i - lag(k)]),
    notes,
    doubts: doubtsOn(profitAndLoss, valueAtRisk, columns, nextDay),
  };
}

/** Finds the columns by their headings unless they are given. Where the file is ambiguous it throws, naming the option. */
export function readProfitAndLoss(content: Content, options: ProfitAndLossOptions = {}): ProfitAndLoss {
  const given = ledgerOptions.read(options, 'options');
  const reading = Object.fromEntries(Object.entries(given).filter(([name]) => name in READ_FIELDS));
  const file = tableOfFile(content, reading);
  const ledger = file.doubting(() => {
    file.load(() => chooseColumns(file, given));
    const [first, ...others] = chooseColumns(file, given).map((each) => file.column(each));
    const aligned = others.map((other) => alignedWith(first, other));
    const notes = aligned.flatMap((each) =>
      each.unmatched > 0
        ? `Left out ${count(each.unmatched, 'figure')} of ${show(headingOf(each))} on dates that ${show(headingOf(first))} lacks.`
        : [],
    );
    return ledgerOf([first, ...aligned], file.notes(first.kept.column, notes), given);
  });
  const [unused] = given.shortfall === undefined ? candidatesIn(file).shortfall : [];
  if (unused !== undefined)
    ledger.notes.push(`To judge ${show(nameOf(file.layout.sheet, unused))} too, name it in ${option('shortfall')}.`);
  return ledger;
}

/** By the headings alone. A column of prices may be called VAR, so one of profit and loss must stand beside it. */
export function looksLikeProfitAndLoss(content: Content, options: ReadOptions = {}): boolean {
  try {
    const file = tableOfFile(content, options);
    const found = candidatesIn(file);
    // PL and VAR are both tickers.
    const areTickers =
      file.numeric().length > 8 && found.var.every((each) => nameOf(file.layout.sheet, each) === 'VAR');
    return found.pnl.length > 0 && found.var.length > 0 && !areTickers;
  } catch (error) {
    if (isRefusal(error)) return false;
    throw error;
  }
}
