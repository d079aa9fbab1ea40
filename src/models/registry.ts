// Every model, by its kind. A model listed here works with every verb and joins the shared tests.

import { byKind, type Schema } from '../schema.js';
import type { Engine } from './engine.js';
import { garchEngine } from './garch/index.js';
import { hybridEngine } from './hybrid/index.js';
import type { FitOf } from './results.js';

const engines = {
  hybrid: hybridEngine,
  garch: garchEngine,
};

type Kind = keyof typeof engines;

/** A model's specification: plain JSON, as made by `hybrid()`, `garch()` and the others. */
export type Model = ReturnType<(typeof engines)[Kind]['options']['read']>;

export type Fit = FitOf<Model>;

export const modelKinds = Object.keys(engines) as Kind[];

export const modelSchema: Schema<Model> = byKind<Model>(
  Object.fromEntries(modelKinds.map((kind) => [kind, engines[kind].options])) as Record<Kind, Schema<Model>>,
);

export function engineOf(model: { kind: Kind }): Engine<Model, unknown> {
  return engines[model.kind] as Engine<Model, unknown>;
}
