// How each job of one run ended. The results file may say otherwise, as it keeps a result through a later failure.

import { failure, isOwnError } from '../batch/job.js';
import { QuantailError } from '../errors.js';
import { type Digest, digestOf, type ResultLine } from './result-line.js';
import type { ResultsFile } from './results-file.js';

export class Ledger {
  readonly digests = new Map<string, Digest>();
  private readonly file: ResultsFile;
  private reused = 0;
  private spared = 0;
  private toRetry = 0;

  constructor(file: ResultsFile) {
    this.file = file;
  }

  /**
   * Takes a job's outcome from the file, if it is there and final. The key of a series that cannot be read covers
   * the reason, so there the error has just come again.
   */
  reuse({ id, key }: ResultLine, isUnreadable: boolean): boolean {
    const stored = this.file.get(id);
    if (stored?.key !== key || (stored.error && !isUnreadable && !isOwnError(stored.error))) return false;
    this.digests.set(id, stored);
    this.reused++;
    return true;
  }

  record(entry: ResultLine, isUnreadable = false): void {
    try {
      if (!this.file.store(entry)) this.spared++;
    } catch (error) {
      if (!(error instanceof RangeError && /string length/.test(error.message) && entry.result)) throw error;
      const message = 'The result is above the limit of 512 MB of text. Use --brief, or fewer levels.';
      return this.record({ ...entry, result: undefined, ...failure(new QuantailError('LIMIT_EXCEEDED', message)) });
    }
    if (entry.error && !isUnreadable && !isOwnError(entry.error)) this.toRetry++;
    this.digests.set(entry.id, digestOf(entry));
  }

  /** What became of the file, once `replaced` stale lines are dropped. */
  describe(replaced: number): string {
    const { reused, spared, toRetry } = this;
    const total = this.digests.size;
    const others = this.file.count - total;
    return [
      `${total - reused} jobs run, ${reused} already done, ${replaced} stale results replaced`,
      others > 0 ? `, ${others} results of other jobs kept.` : '.',
      spared > 0 ? ` The earlier results of ${spared} failed jobs are kept.` : '',
      toRetry > 0 ? ` ${toRetry} jobs failed through no fault of their own; the same command tries them again.` : '',
    ].join('');
  }
}
