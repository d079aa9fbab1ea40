// Readers that check untyped values (options, saved files) and say what they accept.

import { QuantailError, show } from './errors.js';

export interface Schema<T> {
  /** Completes the sentence "x must be ...". */
  accepts: string;
  /** Whether the value is of the right sort, so that `either` knows whose complaint to give. */
  fits(value: unknown): boolean;
  read(value: unknown, path: string): T;
}

export type Fields<T> = { [K in keyof Required<T>]: Schema<T[K]> };

function refuse(path: string, accepts: string, value: unknown): never {
  const problem = value === undefined ? 'it is missing' : `got ${show(value)}`;
  throw new QuantailError('INVALID_OPTION', `${path} must be ${accepts}; ${problem}.`);
}

export function schema<T>(
  accepts: string,
  fits: (value: unknown) => boolean,
  refine: (value: never, path: string) => T = (value) => value,
): Schema<T> {
  return {
    accepts,
    fits,
    read: (value, path) => (fits(value) ? refine(value as never, path) : refuse(path, accepts, value)),
  };
}

export function number(accepts = 'a finite number', test: (value: number) => boolean = () => true): Schema<number> {
  return schema(accepts, (value) => typeof value === 'number' && Number.isFinite(value) && test(value));
}

export const finite = number();
export const positive = number('a number above 0', (value) => value > 0);
export const nonNegative = number('a number from 0 up', (value) => value >= 0);
export const fraction = number('a number strictly between 0 and 1', (value) => value > 0 && value < 1);
export const boolean = schema<boolean>('true or false', (value) => typeof value === 'boolean');
export const text = schema<string>('text', (value) => typeof value === 'string');
export const floats = schema<Float64Array>('a Float64Array', (value) => value instanceof Float64Array);
/** For a value that a later step checks. */
export const anything = schema<unknown>('anything', () => true);

export function integer(least: number, limit = Number.MAX_SAFE_INTEGER): Schema<number> {
  const accepts = `a whole number from ${least} ${limit === Number.MAX_SAFE_INTEGER ? 'up' : `to ${limit}`}`;
  return schema(
    accepts,
    (value) => Number.isSafeInteger(value) && (value as number) >= least,
    (value: number, path) => {
      if (value > limit) throw new QuantailError('LIMIT_EXCEEDED', `${path} is ${value}, above the limit of ${limit}.`);
      return value;
    },
  );
}

export function callback<T>(): Schema<T> {
  return schema('a function', (value) => typeof value === 'function');
}

function alternatives(words: readonly string[]): string {
  return words.length > 1 ? `${words.slice(0, -1).join(', ')} or ${words.at(-1)}` : words.join('');
}

export function oneOf<const T extends readonly (string | number | boolean | null)[]>(...choices: T): Schema<T[number]> {
  const words = choices.map((choice) => (typeof choice === 'string' ? `'${choice}'` : String(choice)));
  return schema(alternatives(words), (value) => choices.includes(value as T[number]));
}

export function either<const T extends readonly unknown[]>(
  ...options: { [K in keyof T]: Schema<T[K]> }
): Schema<T[number]> {
  const match = (value: unknown): Schema<unknown> | undefined => options.find((option) => option.fits(value));
  return schema(
    options.map((option) => option.accepts).join(', or '),
    (value) => match(value) !== undefined,
    (value, path) => match(value)?.read(value, path),
  );
}

/** `inner`, and then a check across its fields that throws. */
export function refined<T>(inner: Schema<T>, check: (value: T, path: string) => void): Schema<T> {
  return schema(inner.accepts, inner.fits, (value, path) => {
    const result = inner.read(value, path);
    check(result, path);
    return result;
  });
}

export function nullable<T>(inner: Schema<T>): Schema<T | null> {
  return either<[T, null]>(inner, oneOf(null));
}

export function optional<T>(inner: Schema<T>): Schema<T | undefined>;
export function optional<T>(inner: Schema<T>, fallback: T): Schema<T>;
export function optional<T>(inner: Schema<T>, fallback?: T): Schema<T | undefined> {
  return {
    accepts: inner.accepts,
    fits: (value) => value === undefined || inner.fits(value),
    // The fallback is read too, so that no two results share it.
    read: (value, path) =>
      value === undefined && fallback === undefined
        ? undefined
        : inner.read(value === undefined ? fallback : value, path),
  };
}

export function list<T>(item: Schema<T>, least = 0, limit = Infinity): Schema<T[]> {
  return schema(
    least === limit ? `a list of ${least}` : least > 0 ? `a list of at least ${least}` : 'a list',
    (value) => (Array.isArray(value) || value instanceof Float64Array) && value.length >= least,
    (value: unknown[], path) => {
      if (value.length > limit) {
        throw new QuantailError('LIMIT_EXCEEDED', `${path} has ${value.length} entries, above the limit of ${limit}.`);
      }
      return [...value].map((entry, index) => item.read(entry, `${path}[${index}]`));
    },
  );
}

export function isRecord(value: unknown): value is Record<string, unknown> {
  return typeof value === 'object' && value !== null && !Array.isArray(value) && !ArrayBuffer.isView(value);
}

/** An object with these fields and no others. Fields that read as undefined are left out. */
export function record<T>(fields: Fields<T>): Schema<T> {
  const readers: Record<string, Schema<unknown>> = fields;
  const names = Object.keys(readers);
  const inOrder = Object.values(readers);
  let lastPath: string | undefined;
  let paths: string[] = [];
  const known = names.filter((name) => name !== 'kind');
  return schema(`an object { ${names.join(', ')} }`, isRecord, (value: Record<string, unknown>, path) => {
    for (const name of Object.keys(value)) {
      if (Object.hasOwn(readers, name)) continue;
      throw new QuantailError(
        'INVALID_OPTION',
        `${path} has no ${show(name)}; it accepts ${alternatives(known) || 'nothing'}.`,
      );
    }
    const result: Record<string, unknown> = {};
    // A path is mostly the one from last time, and its fields' paths cost more to join than to check.
    if (path !== lastPath) [lastPath, paths] = [path, names.map((name) => `${path}.${name}`)];
    const own = paths;
    for (let i = 0; i < names.length; i++) {
      const entry = inOrder[i].read(value[names[i]], own[i]);
      if (entry !== undefined) result[names[i]] = entry;
    }
    return result as T;
  });
}

/** An object with any names, and values of one sort. */
export function dictionary<T>(item: Schema<T>): Schema<Record<string, T>> {
  return schema('an object of values by name', isRecord, (value: Record<string, unknown>, path) =>
    Object.fromEntries(
      Object.entries(value).map(([name, entry]) => [name, item.read(entry, `${path}[${show(name)}]`)]),
    ),
  );
}

/** One of several records, told apart by their `kind`. */
export function byKind<T extends { kind: string }>(kinds: Record<T['kind'], Schema<T>>): Schema<T> {
  const kind = oneOf(...(Object.keys(kinds) as T['kind'][]));
  return schema(`an object whose kind is ${kind.accepts}`, isRecord, (value: Record<string, unknown>, path) =>
    kinds[kind.read(value.kind, `${path}.kind`)].read(value, path),
  );
}
