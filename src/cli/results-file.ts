// The JSON Lines file of a batch, which is also its checkpoint. A line is
// { version, id, key, series, model, dates, notes, result | error }, and its key is a hash of all that
// the result depends on. Lines are appended whole, so a kill can cut short only the last.

import {
  appendFileSync,
  createReadStream,
  createWriteStream,
  existsSync,
  renameSync,
  statSync,
  truncateSync,
} from 'node:fs';
import { createInterface } from 'node:readline';
import { pipeline } from 'node:stream/promises';
import type { JobError } from '../batch/job.js';
import { type Model, QuantailError } from '../index.js';
import { toJson } from '../io/json.js';
import { isRecord } from '../schema.js';

const VERSION = 1;
const OPENING = '{"version":';

export interface ResultLine {
  id: string;
  key: string;
  series: string;
  model: Model;
  dates?: string[] | null;
  notes?: string[];
  result?: {
    levels: { tau: number; evaluation: { loss: number; hitRate: number; kupiec: { pValue: number | null } } }[];
    failures: unknown[];
  };
  error?: JobError;
}

/** What the summary needs of a line. */
export interface Digest {
  key: string;
  /** Its place in the file, from 0. */
  line: number;
  levels: { tau: number; loss: number; hitRate: number; kupiec: number | null }[];
  failedRefits: number;
  error?: JobError;
}

function digestOf({ key, result, error }: ResultLine, line: number): Digest {
  const levels = (result?.levels ?? []).map(({ tau, evaluation: { loss, hitRate, kupiec } }) => ({
    tau,
    loss,
    hitRate,
    kupiec: kupiec.pValue,
  }));
  return { key, line, levels, failedRefits: result?.failures.length ?? 0, error };
}

const linesOf = (path: string): AsyncIterable<string> =>
  createInterface({ input: createReadStream(path), crlfDelay: Infinity });

function parseLine(text: string): unknown {
  try {
    return JSON.parse(text);
  } catch {
    return undefined;
  }
}

export class ResultsFile {
  /** The last line of each id. */
  readonly digests = new Map<string, Digest>();
  private readonly path: string;
  private lines = 0;

  private constructor(path: string) {
    this.path = path;
  }

  /** Reads what an earlier run left. Any other file is refused, and left as it is. */
  static async open(path: string): Promise<ResultsFile> {
    const file = new ResultsFile(path);
    if (!existsSync(path)) appendFileSync(path, '');
    const { size } = statSync(path);
    let read = 0;
    for await (const text of linesOf(path)) {
      const end = read + Buffer.byteLength(text);
      const entry = parseLine(text);
      if (
        isRecord(entry) &&
        entry.version === VERSION &&
        typeof entry.id === 'string' &&
        typeof entry.key === 'string' &&
        (entry.result ?? entry.error)
      ) {
        file.digests.set(entry.id, digestOf(entry as unknown as ResultLine, file.lines++));
        if (end === size) appendFileSync(path, '\n');
      } else if (end === size && entry === undefined && OPENING.startsWith(text.slice(0, OPENING.length))) {
        truncateSync(path, read);
      } else {
        const newer = isRecord(entry) && typeof entry.key === 'string' && Number(entry.version) > VERSION;
        const cause = newer
          ? 'was written by a newer quantail. Upgrade'
          : 'is not a result of quantail batch. Repair it';
        throw new QuantailError(
          'INVALID_FILE',
          `Line ${file.lines + 1} of ${path} ${cause}, or choose another file with --out.`,
        );
      }
      read = end + 1;
      if (read >= size) break;
    }
    return file;
  }

  /** A job whose worker died is tried again. */
  has(id: string, key: string): boolean {
    const digest = this.digests.get(id);
    return digest?.key === key && digest.error?.code !== 'WORKER_FAILED';
  }

  append(entry: ResultLine): void {
    appendFileSync(this.path, `${toJson({ version: VERSION, ...entry })}\n`);
    this.digests.set(entry.id, digestOf(entry, this.lines++));
  }

  /** Drops the lines that later ones have replaced; gives their number. */
  async compact(): Promise<number> {
    const replaced = this.lines - this.digests.size;
    if (replaced === 0) return 0;
    const current = new Set([...this.digests.values()].map(({ line }) => line));
    const { path } = this;
    const temporary = `${path}.${process.pid}.tmp`;
    await pipeline(
      async function* () {
        let line = 0;
        for await (const text of linesOf(path)) if (current.has(line++)) yield `${text}\n`;
      },
      createWriteStream(temporary, { flush: true }),
    );
    renameSync(temporary, path);
    return replaced;
  }
}
