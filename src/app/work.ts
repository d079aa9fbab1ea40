// What the page asks of its Web Worker, which runs the page's own script.

import { createPool } from '../batch/threads/pool.js';
import { webHost } from '../batch/threads/web-host.js';
import type { BacktestOptions, Model } from '../index.js';
import type { ProfitAndLossOptions } from '../io/ledger/index.js';
import type { PositionOptions } from '../io/positions/index.js';
import type { PriceOptions } from '../io/prices/index.js';
import type { ReadOptions } from '../io/series/index.js';
import type { PortfolioModel } from '../portfolio/models.js';
import type { RiskReport } from '../report/book.js';
import type { Report } from '../report/index.js';
import type { OwnForecastsReport } from '../report/own-forecasts.js';

export type AnyReport = Report | RiskReport | OwnForecastsReport;

/** What the user has changed in the table of positions: each one's name, and its new amount as it was typed. */
export type Edits = [name: string, amount: string][];

/** Some lines of a file that was refused, each with its number, and whether the refusal names it. */
export interface Excerpt {
  file: string;
  lines: { number: number; text: string; isNamed: boolean }[];
}

export interface Request {
  files: File[];
  reading: ReadOptions;
  /** Whether the user said that the file is a record of profit and loss. */
  isLedger: boolean;
  ledger: ProfitAndLossOptions;
  /** Typed, or a file. */
  positions: string | File;
  positionOptions: PositionOptions;
  /** If the files hold several assets' returns. */
  returnsUnit?: PriceOptions['returnsUnit'];
  capital: string;
  /** Typed, or a file. */
  events: string | File;
  /** Whether the page has yet to learn which assets the files hold. */
  listsAssets: boolean;
  risk: { model: PortfolioModel; horizon: number };
  /** As they were typed. */
  typed: Record<'level' | 'currencies' | 'stress' | 'shock', string>;
  rates: File[];
  edits: Edits;
  /** In place of the answer. Without an asset, it is of the file's one series. */
  comparison?: { asset?: string; models: Model[]; options: BacktestOptions };
}

export type Mode = 'book' | 'series' | 'ledger';

/** What the worker tells on its way to an answer. */
export type Update =
  | { mode: Mode }
  | { columns: { value: string; name: string }[] }
  | { assets: string[] }
  | { share: number; task: string };

export type Answer =
  /** One of the files holds positions. A workbook may hold the prices as well. */
  | { bookFile: number; holdsPrices: boolean }
  | { report: AnyReport }
  /** `field` is the id of the control that would fix it. */
  | { error: string; field: string; excerpt?: Excerpt };

const ownScript = (): string => document.getElementById('code')?.textContent ?? '';

export const work = createPool<Request, Answer, Update>(webHost(ownScript), 1);
