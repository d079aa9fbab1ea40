// The form's fields, by id. That of a reader's option is the option's name.

import { withOptionsAs } from '../io/options.js';
import { positionFlagOf, type PositionOptions } from '../io/positions/options.js';
import { ANSWERING } from './models.js';

type Choices = [value: string, label: string][];

export interface Field {
  label: string;
  /** `columns` are the file's. Without any, the field takes text. */
  choices?: Choices | 'columns';
  /** What stands for an empty value. */
  blank?: string;
  isWide?: boolean;
}

const AUTOMATIC = 'Automatic';
const text = (label: string, blank = AUTOMATIC): Field => ({ label, blank });
const choice = (label: string, choices: Record<string, string>, blank = AUTOMATIC): Field => ({
  label,
  choices: Object.entries(choices),
  blank,
});
const column = (label: string, blank = AUTOMATIC): Field => ({ label, choices: 'columns', blank });
const SEPARATORS = { ',': 'Comma', ';': 'Semicolon', '\t': 'Tab', '|': 'Bar', ' ': 'Spaces' };
const MARKS = { '.': 'Point', ',': 'Comma' };

export const READING: Record<string, Field> = {
  values: choice('The file holds', { prices: 'Prices', returns: 'Returns', ledger: 'P&L and VaR' }),
  column: column('Column'),
  from: text('From', 'YYYY-MM-DD'),
  to: text('To', 'YYYY-MM-DD'),
  where: text('Only rows where', 'column=value'),
  sheet: text('Sheet'),
  missing: text('Missing-value mark'),
  gaps: choice('Returns across gaps', { keep: 'Keep', drop: 'Drop' }),
  changes: choice('Changes', { log: 'Log returns', simple: 'Simple returns', differences: 'Differences' }),
  dateOrder: choice('Date order', { dmy: 'Day first', mdy: 'Month first', ymd: 'Year first' }),
  duplicates: choice('Repeated dates', { first: 'Keep the first', last: 'Keep the last' }),
  decimal: choice('Decimal mark', MARKS),
  separator: choice('Separator', SEPARATORS),
  newestFirst: choice('Rows without dates', { true: 'Newest first' }),
  dateColumn: text('Date column'),
  encoding: text('Encoding'),
  skipLines: text('Lines to skip'),
};

/** By the name of the option. */
const POSITIONS: Record<keyof PositionOptions, Field> = {
  unit: choice('Positions are', { value: 'Values', quantity: 'Shares', weight: 'Weights', percent: 'Percentages' }),
  exclude: text('Leave out', 'Tickers, options, bonds'),
  include: text('Hold anyway', 'Tickers'),
  currency: text('Currency of the answer', 'Such as USD'),
  by: text('Group by column', 'None'),
  column: text('Column of positions'),
  nameColumn: text('Column of names'),
  side: text('Column of sides', 'Automatic, or none'),
  sheet: text('Sheet of positions'),
  table: text('Table of positions'),
  where: text('Only positions where', 'column=value'),
  duplicates: choice('Rows of one asset', { sum: 'Add them up', first: 'Keep the first', last: 'Keep the last' }),
  decimal: choice('Mark in positions', MARKS),
  separator: choice('Separator of positions', SEPARATORS),
  encoding: text('Encoding of positions'),
  skipLines: text('Lines above positions'),
};

/** Such as `bookSheet`. An option that only positions have needs no prefix. */
export const positionFieldOf = (name: string): string =>
  positionFlagOf(name).startsWith('--positions-') ? `book${name[0].toUpperCase()}${name.slice(1)}` : name;

export const LEDGER: Record<string, Field> = {
  pnl: column('Profit and loss'),
  var: column('VaR column'),
  shortfall: column('Shortfall column', 'None'),
  confidence: choice('VaR confidence', {
    0.99: '99%',
    0.975: '97.5%',
    0.95: '95%',
    0.995: '99.5%',
    0.999: '99.9%',
    0.9: '90%',
  }),
  nextDay: { ...choice('Each VaR is for', { true: 'The next row' }, 'The same row'), isWide: true },
};

/** By the id of the element that holds them. */
export const GROUPS: Record<string, Record<string, Field>> = {
  'book-fields': {
    capital: { ...text('Capital, if the positions are weights', 'Optional, such as 1m'), isWide: true },
  },
  'risk-fields': {
    level: text('Confidence, in percent', '99, 97.5'),
    horizon: text('Longer horizon', '10'),
    model: { label: 'Model', choices: Object.entries(ANSWERING).map(([key, [label]]) => [key, label]), isWide: true },
    by: { ...POSITIONS.by, isWide: true },
    events: { label: 'Events', blank: '2025-01-30, 2025-05-01', isWide: true },
  },
  'currency-fields': {
    currency: { ...POSITIONS.currency, isWide: true },
    currencies: { label: 'Currencies of assets', blank: 'SAP=EUR, BP=GBX', isWide: true },
  },
  'stress-fields': {
    stress: { label: 'Past periods', blank: '2020-02..2020-03; 2022', isWide: true },
    shock: { label: 'Shocks', blank: 'SPX=-20%', isWide: true },
  },
  'ledger-fields': LEDGER,
  'reading-fields': {
    ...READING,
    returnsUnit: choice(
      'Unit of returns',
      { simple: 'Fractions', percent: 'Percent', log: 'Log returns', 'log-percent': 'Log returns in percent' },
      'None: prices',
    ),
  },
  'position-fields': Object.fromEntries(
    Object.entries(POSITIONS)
      .filter(([name]) => name !== 'currency' && name !== 'by')
      .map(([name, field]) => [positionFieldOf(name), field]),
  ),
  'rolling-fields': {
    window: choice(
      'Each fit uses',
      { 250: '250 returns', 500: '500 returns', 1000: '1,000 returns' },
      'All past returns',
    ),
    refitEvery: {
      label: 'Refit after',
      choices: [
        ['5', '5 returns'],
        ['1', 'Each return'],
        ['20', '20 returns'],
        ['100', '100 returns'],
      ],
    },
  },
};

export const FIELDS = new Map(Object.values(GROUPS).flatMap((group) => Object.entries(group)));

/** The readers name an option as a program and the command know it. Here it has a label. Quoted text is the user's. */
export function inPageWords(message: string): string {
  const labelOf = (id: string): string => `“${FIELDS.get(id)?.label ?? (id === 'rates' ? 'Exchange rates' : id)}”`;
  const asField = (name: string, flag: string): string => {
    const id = flag.startsWith('--positions-') ? positionFieldOf(name) : name;
    const values = flag.split(/(?:^| )--[a-z-]+ ?/).filter((value) => value && !/ ?or$/.test(value));
    const choices = FIELDS.get(id)?.choices;
    const shown = values.map(
      (value) => (Array.isArray(choices) && choices.find(([own]) => own === value)?.[1]) || value,
    );
    return labelOf(id) + (shown.length > 0 ? ` (${shown.join(', ')})` : '');
  };
  return withOptionsAs(message, asField).replace(/"(?:\\.|[^"\\])*"|\boptions\.(\w+)/g, (all, path?: string) =>
    path ? labelOf(path) : all,
  );
}
