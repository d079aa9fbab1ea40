// What travels through Redis, as versioned JSON. A job is { version, run, number, task }. Its reply,
// { version, number, reply }, is pushed onto the run's own list.

import { QuantailError, show } from '../errors.js';
import { fromExactJson, toExactJson } from '../io/json.js';
import { isRecord } from '../schema.js';
import { failure, type Reply, type Task } from './job.js';

const VERSION = 1;

export interface JobMessage {
  version: number;
  run: string;
  number: number;
  task: string;
}

export function replyList(queue: string, run: string): string {
  return `quantail:${queue}:replies:${run}`;
}

export function jobMessage(run: string, number: number, task: Task): JobMessage {
  return { version: VERSION, run, number, task: toExactJson(task) };
}

function checkVersion(version: unknown, subject: string): void {
  if (version === VERSION) return;
  throw new QuantailError(
    'INVALID_FILE',
    `The ${subject} has format version ${show(version)}; this quantail reads version ${VERSION}. Upgrade it.`,
  );
}

export function readTask({ version, task }: JobMessage): Task {
  checkVersion(version, 'job');
  return fromExactJson(task) as Task;
}

export function replyMessage(number: number, reply: Reply): string {
  return toExactJson({ version: VERSION, number, reply });
}

export function readReply(text: string): { number: number; reply: Reply } {
  const message = fromExactJson(text);
  if (!isRecord(message))
    throw new QuantailError('INVALID_FILE', 'A reply in the queue is not from a quantail worker.');
  const number = message.number as number;
  try {
    checkVersion(message.version, "worker's reply");
    return { number, reply: message.reply as Reply };
  } catch (error) {
    return { number, reply: failure(error) };
  }
}
