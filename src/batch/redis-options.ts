// The options that a submitter and a worker share.

import { QuantailError } from '../errors.js';
import { integer, optional, schema } from '../schema.js';

const EXAMPLE = 'a URL such as redis://127.0.0.1:6379';
export const ESCAPES = 'In a password, write % as %25, / as %2F, ? as %3F and # as %23.';

function decodes(text: string): boolean {
  try {
    decodeURIComponent(text);
    return true;
  } catch {
    return false;
  }
}

/** Completes the sentence "The option ...". */
function faultOf(url: string): string | undefined {
  if (!/^rediss?:\/\/./.test(url)) return `must be ${EXAMPLE}.`;
  if (!URL.canParse(url)) return `must be ${EXAMPLE}.${url.includes('@') ? ` ${ESCAPES}` : ''}`;
  const { username, password, pathname, searchParams, hash } = new URL(url);
  // The head of such a password would be taken for the host, and shown.
  if ([pathname, hash, ...searchParams.keys()].some((part) => part.includes('@')))
    return `has a /, ? or # before its @. ${ESCAPES}`;
  if (!decodes(username) || !decodes(password)) return `has a bare % in its user name or password. ${ESCAPES}`;
  if (!/^(\/\d*\/?)?$/.test(pathname) || !/^\d*$/.test(searchParams.get('db') ?? ''))
    return 'must name its database by number, as in redis://127.0.0.1:6379/1.';
  return undefined;
}

/** Never repeats the value, which may hold a password. */
export const redisOption = schema<string>(
  EXAMPLE,
  (value) => typeof value === 'string',
  (url: string, path) => {
    const fault = faultOf(url);
    if (fault) throw new QuantailError('INVALID_OPTION', `${path} ${fault}`);
    return url;
  },
);

export const queueOption = optional(
  schema<string>(
    'a name of letters, digits, - and _',
    (value) => typeof value === 'string' && /^[\w-]{1,100}$/.test(value),
  ),
  'quantail',
);

export const timeoutOption = optional(integer(1000), 10_000);
