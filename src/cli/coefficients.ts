// A fit's coefficients as a table for a spreadsheet or a paper.

import { extname } from 'node:path';
import Papa from 'papaparse';
import { coreFit } from '../contract/fit-access.js';
import { formatLevel, formatNumber, formatTail } from '../contract/format.js';
import type { Estimates, Interval } from '../contract/results.js';
import { QuantailError, show } from '../errors.js';
import { printable } from '../report/text.js';
import { engineOf } from '../verbs/catalogue.js';
import { describeModel } from '../verbs/describe.js';
import type { Fit } from '../verbs/fit-types.js';

interface Row {
  name: string;
  estimate: number;
  stdError: number | null;
  tValue: number | null;
  interval?: Interval;
}

/** The volatility's coefficients, or those of the level `tau`. */
interface Part {
  tau?: number;
  rows: Row[];
}

function rowsOf({ params, stdErrors, intervals }: Estimates): Row[] {
  return Object.entries(params).map(([name, estimate]) => {
    const stdError = stdErrors?.[name] ?? null;
    return { name, estimate, stdError, tValue: stdError ? estimate / stdError : null, interval: intervals?.[name] };
  });
}

/** The coefficients that the report shows. */
function partsOf(fit: Fit): Part[] {
  const { model, volatility, levels } = coreFit(fit);
  const own = engineOf(model).presentation;
  const parts = [
    { rows: volatility ? rowsOf(volatility).filter(({ name }) => !own?.hides?.(name)) : [] },
    ...levels.map((level) => ({ tau: level.tau, rows: rowsOf(level) })),
  ].filter(({ rows }) => rows.length > 0);
  if (parts.length > 0) return parts;
  throw new QuantailError('UNSUPPORTED', `A ${model.kind} fit has no coefficients for --coefficients to write.`);
}

/** An empty cell is a figure that does not exist, or the open end of an interval. */
function csvOf(fit: Fit): string {
  const header = ['part', 'tau', 'parameter', 'estimate', 'stdError', 'tValue', 'confidence', 'lower', 'upper'];
  const lines = partsOf(fit).flatMap(({ tau, rows }) =>
    rows.map(({ name, estimate, stdError, tValue, interval }) => [
      ...[tau === undefined ? 'volatility' : 'quantile', tau, name, estimate, stdError, tValue],
      ...(interval ? [fit.confidence, ...interval] : [null, null, null]),
    ]),
  );
  return `${Papa.unparse([header, ...lines], { escapeFormulae: true, newline: '\n' })}\n`;
}

const LATEX_COMMANDS: Record<string, string> = {
  '\\': 'textbackslash',
  '~': 'textasciitilde',
  '^': 'textasciicircum',
  '<': 'textless',
  '>': 'textgreater',
  '|': 'textbar',
};

const latexText = (text: string): string =>
  printable(text).replace(/[\\~^<>|&%$#_{}]/g, (sign) =>
    sign in LATEX_COMMANDS ? `\\${LATEX_COMMANDS[sign]}{}` : `\\${sign}`,
  );

const latexNumber = (value: number): string => formatNumber(value).replace(/e\+?(-?\d+)/, ' \\times 10^{$1}');

function latexInterval([lower, upper]: Interval): string {
  const from = lower === null ? '(-\\infty' : `[${latexNumber(lower)}`;
  return `$${from}, ${upper === null ? '\\infty)' : `${latexNumber(upper)}]`}$`;
}

/** A `tabular` that needs no package. */
function latexOf(fit: Fit): string {
  const { confidence } = fit;
  const header = ['Parameter', 'Estimate', 'Std.\\ error', '$t$-value'];
  if (confidence) header.push(latexText(`${formatLevel(confidence)} interval`));
  const line = (cells: string[]): string => `${cells.slice(0, header.length).join(' & ')} \\\\`;
  const body = partsOf(fit).flatMap(({ tau, rows }) => [
    '\\hline',
    `\\multicolumn{${header.length}}{l}{\\emph{${tau === undefined ? 'Volatility' : latexText(`The ${formatTail(tau)} quantile`)}}} \\\\`,
    ...rows.map(({ name, estimate, stdError, tValue, interval }) =>
      line([
        latexText(name),
        ...[estimate, stdError, tValue].map((value) => (value === null ? '--' : `$${latexNumber(value)}$`)),
        interval ? latexInterval(interval) : '--',
      ]),
    ),
  ]);
  return [
    `% ${printable(describeModel(fit.model))} on ${fit.n} returns${fit.converged ? '' : ': NOT CONVERGED'}`,
    `\\begin{tabular}{l${'r'.repeat(header.length - 1)}}`,
    '\\hline',
    line(header),
    ...body,
    '\\hline',
    '\\end{tabular}\n',
  ].join('\n');
}

/** What makes the table that suits this file's extension. */
export function coefficientFormat(path: string): (fit: Fit) => string {
  const extension = extname(path).toLowerCase();
  if (extension === '.csv') return csvOf;
  if (extension === '.tex') return latexOf;
  throw new QuantailError(
    'INVALID_OPTION',
    `--coefficients needs a file that ends in .csv or .tex; got ${show(path)}.`,
  );
}
