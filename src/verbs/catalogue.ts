// Every model, by its kind.

import { catalogueOf, type TypesIn } from '../contract/catalogue.js';
import type { AnyModel } from '../contract/results.js';
import { usesExogenous } from '../estimation/exogenous.js';
import { combine, recommended } from '../models/combine/index.js';
import * as registered from '../models/registry.js';

export type ModelTypes = TypesIn<typeof registered & { combine: typeof combine }>;

/** A model's specification: plain JSON, as made by `hybrid()`, `garch()` and the others. */
export type Model = ModelTypes['model'];

export const { modelKinds, modelSchema, engineOf } = catalogueOf<Model>({ ...registered, combine });

/** False for a specification that the verbs do not take, such as a model of several assets. */
export function isCatalogued(model: AnyModel): model is Model {
  return modelKinds.some((kind) => kind === model.kind);
}

/** The exogenous series if the model uses one: for callers that run several models on the same data. */
export function exogenousFor<T>(model: Model, exogenous: T): T | undefined {
  return usesExogenous(engineOf(model), model) ? exogenous : undefined;
}

/** Likewise the ranges, which other models would only carry along. */
export function rangesFor<T>(model: Model, ranges: T): T | undefined {
  return engineOf(model).usesRanges?.(model) ? ranges : undefined;
}

/** For shared code that needs a model and was given none. */
export const recommendedModel: () => Model = recommended;
