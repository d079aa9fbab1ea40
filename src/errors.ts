/** Why a call was refused. */
export type ErrorCode =
  | 'INVALID_OPTION'
  | 'INVALID_VALUE'
  | 'TOO_SHORT'
  | 'CONSTANT_SERIES'
  | 'LIMIT_EXCEEDED'
  | 'UNSUPPORTED'
  | 'NUMERICAL_FAILURE'
  | 'INVALID_FILE'
  | 'MODEL_NOT_IMPORTED'
  | 'KERNEL_UNAVAILABLE'
  | 'QUEUE_UNAVAILABLE'
  | 'WORKER_FAILED';

/** What the page needs to know of a refusal beyond its code, since a message's wording may change. */
export interface Circumstances {
  reason?: 'HOLDS_RETURNS' | 'NEGATIVE_PRICE' | 'ZERO_PRICE';
  /** The file at fault, and the asset if that is one of several in it. */
  file?: string;
  asset?: string;
}

const circumstances = new WeakMap<object, Circumstances>();

export const circumstancesOf = (error: QuantailError): Circumstances => circumstances.get(error) ?? {};

export function withCircumstances(error: QuantailError, given: Circumstances): QuantailError {
  circumstances.set(error, given);
  return error;
}

/** Thrown for bad input. The message names the cause and the remedy. */
export class QuantailError extends Error {
  override readonly name = 'QuantailError';
  readonly code: ErrorCode;

  constructor(code: ErrorCode, message: string) {
    super(message);
    this.code = code;
  }
}

/** Whether the data or the options are at fault. A failure of the host or the program must never pass for a finding about them. */
export function isRefusal(error: unknown): error is QuantailError {
  const ofOthers: ErrorCode[] = ['KERNEL_UNAVAILABLE', 'MODEL_NOT_IMPORTED', 'WORKER_FAILED'];
  return error instanceof QuantailError && !ofOthers.includes(error.code);
}

/** What a warning is about. A program should test this, since the wording of a message may change. */
export type WarningCode =
  | 'NOT_CONVERGED'
  | 'ON_BOUND'
  | 'UNIDENTIFIED'
  | 'NEAR_MEDIAN'
  | 'NOT_STATIONARY'
  | 'INFINITE_VARIANCE'
  | 'FEW_TAIL_OBSERVATIONS'
  | 'CROSSED_QUANTILES'
  | 'NO_STANDARD_ERRORS'
  | 'NARROW_INTERVALS'
  | 'HEAVY_TAILS'
  | 'GRID_EDGE'
  | 'LOOKS_LIKE_PRICES'
  | 'MANY_ZEROS'
  | 'ZERO_RETURNS'
  | 'ZERO_MEASURES'
  | 'UNSUITABLE_MODEL'
  | 'STALE_RANGES'
  | 'CAPPED_RANGE'
  | 'IGNORED_PATTERN'
  | 'UNMATCHED_EVENTS'
  | 'ASSUMED_DATES'
  | 'SIGN_FLIPPED'
  | 'WRONG_SIDE'
  | 'IMPLAUSIBLE'
  | 'DOMINANT_OUTLIER'
  | 'RECENT_SHOCK'
  | 'FAILED_WINDOWS'
  | 'DROPPED_DAYS'
  | 'SHORTENED_HISTORY'
  | 'FILLED_HISTORY'
  | 'STALE_PRICES'
  | 'DOUBTFUL_ASSETS'
  | 'DOUBTFUL_POSITIONS'
  | 'STANDALONE_BY_GARCH'
  | 'NO_RISK'
  | 'PARTLY_COMPARED'
  | 'NOT_RANKED'
  | 'MODEL_LEFT_OUT'
  | 'NO_HORIZON';

/** Something that the reader of a result should know before trusting it. */
export interface Warning {
  code: WarningCode;
  message: string;
  /** Of the return that the message names. */
  index?: number;
}

export function concernsEstimatesOnly({ code }: Warning): boolean {
  return ['ON_BOUND', 'NOT_STATIONARY', 'NO_STANDARD_ERRORS', 'NARROW_INTERVALS', 'HEAVY_TAILS'].includes(code);
}

/** A caller's value as it should appear in a message: short, and with control characters escaped. */
export function show(value: unknown): string {
  if (typeof value === 'string') return JSON.stringify(value.length > 60 ? `${value.slice(0, 60)}...` : value);
  if (typeof value === 'function') return 'a function';
  if (typeof value === 'bigint') return `${value}n`;
  if (typeof value !== 'object' || value === null) return String(value);
  if (Array.isArray(value) || ArrayBuffer.isView(value)) return `a list of ${(value as unknown[]).length}`;
  return 'an object';
}

/** The first few of a list. Only those are put into words. */
export function some<T>(items: ArrayLike<T>, limit = 5, describe: (item: T) => string = String): string {
  const first = Array.from({ length: Math.min(limit, items.length) }, (_, i) => describe(items[i]));
  return first.join(', ') + (items.length > limit ? ` and ${items.length - limit} more` : '');
}
