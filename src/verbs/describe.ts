import { formatFields } from '../contract/format.js';
import type { AnyModel } from '../contract/results.js';
import { isRecord } from '../schema.js';
import { engineOf, isCatalogued, modelSchema } from './catalogue.js';

function describeCatalogued(model: AnyModel): string {
  // A result that a caller hands back may hold anything as its model, nested to any depth.
  modelSchema.read(model, 'model');
  const label = engineOf(model).label?.(model);
  if (label) return label;
  const defaults: Record<string, unknown> = { ...modelSchema.read({ kind: model.kind }, 'model') };
  const changed = Object.entries(model).filter(
    ([name, value]) => JSON.stringify(value) !== JSON.stringify(defaults[name]),
  );
  return changed.length > 0 ? `${model.kind}(${formatFields(changed, describeCatalogued)})` : model.kind;
}

/**
 * A model's kind, and those of its options that differ from the defaults: `garch(innovations: t)`. One from outside
 * the catalogue has no known defaults, and shows the models that it is built on: `dcc(margins: egarch)`.
 */
export function describeModel(model: AnyModel): string {
  if (typeof model?.kind !== 'string' || isCatalogued(model)) return describeCatalogued(model);
  const parts = Object.entries(model).filter(([, value]) => isRecord(value) && 'kind' in value);
  return parts.length > 0 ? `${model.kind}(${formatFields(parts, describeCatalogued)})` : model.kind;
}
