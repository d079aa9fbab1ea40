// What went wrong with Redis, in one line that names the cause and never the password.

import { QuantailError } from '../errors.js';
import { ESCAPES } from './redis-options.js';

/** By Redis's own words. Each completes the sentence "Redis at host ...". */
const REFUSALS: [RegExp, string][] = [
  [/WRONGPASS|invalid password/, `refused the user name or password. ${ESCAPES}`],
  [/NOAUTH/, 'needs a password. Give it in the URL, as in redis://:password@host:6379.'],
  [/DB index|SELECT is not allowed/, 'has no database of the number in the URL. Most have 0 to 15.'],
  [/OOM command/, 'is full: it has reached its maxmemory. Raise that, or send fewer or smaller jobs at once.'],
  [/READONLY/, 'is a read-only replica. Give the URL of its primary.'],
  [/MISCONF/, 'refuses writes, as it cannot save to its disk. See its log.'],
  [/NOPERM|can't (run this command|access at least one)/, 'denies this user a command or a key. See its ACL LOG.'],
  [/max number of clients/, 'has reached its maxclients. Raise that, or close some connections.'],
  [/^DENIED/, 'is in protected mode, and serves only its own machine. Set its requirepass.'],
];

function withoutPassword(text: string, url: URL): string {
  const passwords = [url.password, decodeURIComponent(url.password), url.searchParams.get('password') ?? ''];
  // Redis quotes the arguments of a command that it does not know, and may cut them short.
  const line = text.replace(/(, with args beginning|[\r\n]).*/s, '').replace(/\.$/, '');
  return passwords.filter(Boolean).reduce((rest, password) => rest.replaceAll(password, '***'), line);
}

export function explain(address: string, cause: unknown): QuantailError {
  if (cause instanceof QuantailError) return cause;
  const url = new URL(address);
  const said = cause instanceof Error ? cause.message || String((cause as NodeJS.ErrnoException).code) : String(cause);
  const reason = withoutPassword(said, url);
  const refusal =
    REFUSALS.find(([pattern]) => pattern.test(said))?.[1] ??
    (cause instanceof Error && cause.name === 'ReplyError' ? `refused a command: ${reason}.` : undefined);
  return new QuantailError(
    'QUEUE_UNAVAILABLE',
    refusal
      ? `Redis at ${url.host} ${refusal}`
      : `Cannot reach Redis at ${url.host}: ${reason}. Check the URL, and that redis-server is running.`,
  );
}

export function timedOut(address: string, milliseconds: number): QuantailError {
  return new QuantailError(
    'QUEUE_UNAVAILABLE',
    `Timed out: Redis at ${new URL(address).host} has not answered for ${milliseconds / 1000} s. ` +
      'It is frozen or overloaded, or the network is down.',
  );
}
