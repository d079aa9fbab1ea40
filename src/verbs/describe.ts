import { isRecord } from '../schema.js';
import { type Model, modelSchema } from './catalogue.js';

export function describeValue(value: unknown): string {
  if (Array.isArray(value)) return `[${value.map(describeValue).join(', ')}]`;
  if (!isRecord(value)) return String(value);
  return 'kind' in value ? describeModel(value as unknown as Model) : `{${describeFields(Object.entries(value))}}`;
}

function describeFields(fields: [string, unknown][]): string {
  return fields.map(([name, value]) => `${name}: ${describeValue(value)}`).join(', ');
}

/** A model's kind, and those of its options that differ from the defaults: `garch(innovations: t)`. */
export function describeModel(model: Model): string {
  const defaults: Record<string, unknown> = { ...modelSchema.read({ kind: model.kind }, 'model') };
  const changed = Object.entries(model).filter(
    ([name, value]) => JSON.stringify(value) !== JSON.stringify(defaults[name]),
  );
  return changed.length > 0 ? `${model.kind}(${describeFields(changed)})` : model.kind;
}
