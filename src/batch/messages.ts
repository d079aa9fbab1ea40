// What travels through Redis, as versioned JSON, and the keys that hold it. See docs/formats.md.
//
// Each key begins with quantail:<queue>:
// - replies:<run> is a list of replies. It is kept until it is read, or for seven days.
// - parts:<run> is a hash with the series of large replies. It is kept as long.
// - lease:<run> lasts a minute and is renewed. Without it, workers drop the run's jobs.
// - workers:<release> is a sorted set of workers, by when each was last heard. A worker counts for ten seconds.
//
// A reply with more than 131,072 numbers in its series has { "series": length } for each series, and
// parts: { name, count }. The numbers lie end to end, as little-endian doubles, in hash fields of 1 MiB.

import { version as RELEASE } from '../../package.json';
import { QuantailError, show } from '../errors.js';
import { fromExactJson, toExactJson } from '../io/json.js';
import { isRecord } from '../schema.js';
import { failure, type Reply, type Task } from './job.js';

export { RELEASE };

const VERSION = 3;

const isKnown = (version: unknown): boolean => version === 1 || version === 2 || version === VERSION;
/** The one release whose messages do not name it. */
const FIRST_RELEASE = '0.1.0';

export interface JobMessage {
  version: number;
  /** From version 2. */
  release?: string;
  run: string;
  number: number;
  task: string;
}

/** Where the series of a large reply are: `count` numbers, in the fields `<name>:0`, `<name>:1`, ... of the run's hash. */
export interface Parts {
  name: string;
  count: number;
}

export interface Answer {
  number: number;
  reply: Reply;
  worker?: string;
  parts?: Parts;
  /** No other worker should try the job. */
  final?: boolean;
}

export const replyList = (queue: string, run: string): string => `quantail:${queue}:replies:${run}`;
export const partsHash = (queue: string, run: string): string => `quantail:${queue}:parts:${run}`;
/** Exists while the run's submitter wants its replies. */
export const leaseKey = (queue: string, run: string): string => `quantail:${queue}:lease:${run}`;

export function jobMessage(run: string, number: number, task: Task): JobMessage {
  return { version: VERSION, release: RELEASE, run, number, task: toExactJson(task) };
}

/** Whether it says where a reply should go. */
export function isJobMessage(data: unknown): data is JobMessage {
  return isRecord(data) && typeof data.run === 'string' && typeof data.number === 'number';
}

export const queueFailure = (message: string): Reply => failure(new QuantailError('QUEUE_UNAVAILABLE', message));

/** Whether it says something of the machine, and nothing against the job. */
export function isMachineFailure({ error }: Reply): boolean {
  return error !== undefined && ['QUEUE_UNAVAILABLE', 'KERNEL_UNAVAILABLE', 'WORKER_FAILED'].includes(error.code);
}

const nameOf = (release: unknown): string =>
  typeof release === 'string' && /^[\w.+-]{1,40}$/.test(release) ? release : show(release);

function turnedAway(worker: unknown, batch: unknown): string {
  return (
    `A worker of quantail ${nameOf(worker)} was turned away, as the batch is of quantail ${nameOf(batch)}. ` +
    'Run the same release on every machine.'
  );
}

/** A job of version 1 is done whatever its release. Its submitter could not send it elsewhere. */
export function readTask({ version, release, task }: JobMessage): Task {
  if (version !== 1 && release !== undefined && release !== RELEASE)
    throw new QuantailError('QUEUE_UNAVAILABLE', turnedAway(RELEASE, release));
  if (!isKnown(version)) {
    throw new QuantailError(
      'QUEUE_UNAVAILABLE',
      `The job has format version ${show(version)}; this worker, of quantail ${RELEASE}, reads 1 to ${VERSION}. Upgrade it.`,
    );
  }
  return fromExactJson(task) as Task;
}

/** The reply to a job of that version. */
export function replyMessage(jobVersion: number, { number, reply, ...rest }: Answer): string {
  const version = isKnown(jobVersion) ? jobVersion : VERSION;
  // A submitter of version 1 takes every code but WORKER_FAILED for the job's own fault, and never tries again.
  const code = version === 1 ? 'WORKER_FAILED' : 'QUEUE_UNAVAILABLE';
  const recoded = version === 1 ? isMachineFailure(reply) : reply.error?.code === 'WORKER_FAILED';
  const sent = recoded ? { error: { ...reply.error, code } } : reply;
  return toExactJson({ version, release: RELEASE, number, ...rest, reply: sent });
}

function isReply(reply: unknown): reply is Reply {
  if (!isRecord(reply)) return false;
  const { result, error } = reply;
  if (isRecord(error)) return typeof error.code === 'string' && typeof error.message === 'string';
  return isRecord(result) && Array.isArray(result.levels);
}

function faultOf({ version, release, reply }: Record<string, unknown>): string | undefined {
  // A worker of the first release can only refuse a job of this version, so its refusal is what gives it away.
  const isOther = release === undefined ? !isReply(reply) || reply.error !== undefined : release !== RELEASE;
  if (isOther) return turnedAway(release ?? FIRST_RELEASE, RELEASE);
  if (!isKnown(version))
    return `A worker's reply has format version ${show(version)}; quantail ${RELEASE} reads 1 to ${VERSION}.`;
  return isReply(reply) ? undefined : "A worker's reply holds neither a result nor an error.";
}

/** Gives nothing for text that answers no job. */
export function readReply(text: string): Answer | undefined {
  let message: unknown;
  try {
    message = fromExactJson(text);
  } catch {
    return undefined;
  }
  if (!isRecord(message) || typeof message.number !== 'number') return undefined;
  const { number, worker, reply, parts, final } = message as unknown as Answer;
  const fault = faultOf(message);
  return fault ? { number, worker, reply: queueFailure(fault) } : { number, worker, reply, parts, final };
}
