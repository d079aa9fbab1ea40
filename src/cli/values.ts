// Command-line text as option values. The library checks them, so that each rule stands once.

import { QuantailError, show } from '../errors.js';

/** Far more than any option has use for. */
const MAX_DEPTH = 20;

/** Splits at commas outside brackets. */
function splitList(text: string): string[] {
  const parts = [''];
  let depth = 0;
  for (const character of text) {
    depth += '([{'.includes(character) ? 1 : ')]}'.includes(character) ? -1 : 0;
    if (character === ',' && depth === 0) parts.push('');
    else parts[parts.length - 1] += character;
  }
  return parts.map((part) => part.trim()).filter((part) => part !== '');
}

function fieldsAt(depth: number, text: string): Record<string, unknown> {
  const entries = splitList(text.trim().replace(/^\{(.*)\}$/s, '$1')).map((field): [string, unknown] => {
    const match = /^["']?(\w+)["']?\s*[=:](.+)$/s.exec(field);
    if (!match) throw new QuantailError('INVALID_OPTION', `Expected name=value; got ${show(field)}.`);
    return [match[1], valueAt(depth + 1, match[2])];
  });
  return Object.fromEntries(entries);
}

function valueAt(depth: number, raw: string): unknown {
  const text = raw.trim();
  if (depth > MAX_DEPTH) {
    throw new QuantailError('LIMIT_EXCEEDED', `An option is nested more than ${MAX_DEPTH} deep, at ${show(text)}.`);
  }
  const entry = (part: string): unknown => valueAt(depth + 1, part);
  if (text === 'true' || text === 'false') return text === 'true';
  if (text !== '' && Number.isFinite(Number(text))) return Number(text);
  if (/^\[.*\]$/s.test(text)) return splitList(text.slice(1, -1)).map(entry);
  const call = /^(\w+)\((.*)\)$/s.exec(text);
  if (call) return { kind: call[1], ...fieldsAt(depth, call[2]) };
  if (/^\{|^\w+[=:]/.test(text)) return fieldsAt(depth, text);
  return splitList(text).length > 1 ? splitList(text).map(entry) : text.replace(/^(["'])(.*)\1$/s, '$2');
}

/** `name=value,name=value`, or the same with colons, or a JSON object. */
export function parseFields(text: string): Record<string, unknown> {
  return fieldsAt(0, text);
}

/** A number, boolean, word, `[list]`, `{fields}`, or a model as `kind(fields)`. */
export function parseValue(text: string): unknown {
  return valueAt(0, text);
}

/** Gathers a comma-separated option that may also be repeated. */
export function collect(text: string, earlier: unknown[] = []): unknown[] {
  return [...earlier, ...splitList(text).map(parseValue)];
}

/** The named options that were given. */
export function pick(flags: Record<string, unknown>, names: readonly string[]): Record<string, unknown> {
  return Object.fromEntries(names.filter((name) => flags[name] !== undefined).map((name) => [name, flags[name]]));
}
