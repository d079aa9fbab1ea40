// Every model, by its kind. A model listed here works with every verb and joins the shared tests.

import { byKind, isRecord, schema, type Schema } from '../schema.js';
import { caviarEngine, type CaviarModel } from '../models/caviar/index.js';
import { combineEngine, type CombineModel } from '../models/combine/engine.js';
import { egarchEngine, type EgarchModel } from '../models/egarch/index.js';
import type { Engine } from '../contract/engine.js';
import { ewmaEngine, type EwmaModel } from '../models/ewma/index.js';
import { garchEngine, type GarchModel } from '../models/garch/index.js';
import { historicalEngine, type HistoricalModel } from '../models/historical/index.js';
import { hybridEngine, type HybridModel } from '../models/hybrid/index.js';
import { locationScaleEngine, type LocationScaleModel } from '../models/location-scale/index.js';
import type { FitOf } from '../contract/results.js';
import { smoothTransitionEngine, type SmoothTransitionModel } from '../models/smooth-transition/index.js';
import {
  smoothTransitionGarchEngine,
  type SmoothTransitionGarchModel,
} from '../models/smooth-transition-garch/index.js';
import { zeroDriftEngine, type ZeroDriftModel } from '../models/zero-drift/index.js';

/** A model's specification: plain JSON, as made by `hybrid()`, `garch()` and the others. */
export type Model =
  | HybridModel
  | GarchModel
  | EgarchModel
  | ZeroDriftModel
  | EwmaModel
  | HistoricalModel
  | LocationScaleModel
  | CaviarModel
  | SmoothTransitionModel
  | SmoothTransitionGarchModel
  | CombineModel;

type Kind = Model['kind'];

let byItsKind: Schema<Model> | undefined;

/** Made on first use, because a blend's own options are models. */
export const modelSchema: Schema<Model> = schema('a model, such as hybrid() or garch()', isRecord, (value, path) => {
  byItsKind ??= byKind<Model>(
    Object.fromEntries(modelKinds.map((kind) => [kind, engines[kind].options])) as Record<Kind, Schema<Model>>,
  );
  return byItsKind.read(value, path);
});

const engines: Record<Kind, Engine<Model, unknown>> = {
  hybrid: hybridEngine,
  garch: garchEngine,
  egarch: egarchEngine,
  zeroDrift: zeroDriftEngine,
  locationScale: locationScaleEngine,
  smoothTransition: smoothTransitionEngine,
  smoothTransitionGarch: smoothTransitionGarchEngine,
  caviar: caviarEngine,
  ewma: ewmaEngine,
  historical: historicalEngine,
  combine: combineEngine({ modelSchema, engineOf }),
};

export type Fit = FitOf<Model>;

export const modelKinds = Object.keys(engines) as Kind[];

export function engineOf(model: { kind: Kind }): Engine<Model, unknown> {
  return engines[model.kind];
}
