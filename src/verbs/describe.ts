import { formatFields } from '../contract/format.js';
import type { AnyModel } from '../contract/results.js';
import { engineOf, modelSchema } from './catalogue.js';

/** A model's kind, and those of its options that differ from the defaults: `garch(innovations: t)`. */
export function describeModel(model: AnyModel): string {
  // A result that a caller hands back may hold anything as its model, nested to any depth.
  modelSchema.read(model, 'model');
  const label = engineOf(model).label?.(model);
  if (label) return label;
  const defaults: Record<string, unknown> = { ...modelSchema.read({ kind: model.kind }, 'model') };
  const changed = Object.entries(model).filter(
    ([name, value]) => JSON.stringify(value) !== JSON.stringify(defaults[name]),
  );
  return changed.length > 0 ? `${model.kind}(${formatFields(changed, describeModel)})` : model.kind;
}
