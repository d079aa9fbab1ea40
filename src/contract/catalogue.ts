// How models are defined, and found again by their kind.

import { byKind, isRecord, type Schema, schema } from '../schema.js';
import type { Engine } from './engine.js';
import type { AnyModel, ResultTypes } from './results.js';

declare const TYPES: unique symbol;

/** Carries a model's types on its specifier. It exists only for the compiler. */
export interface Typed<M extends AnyModel, R extends ResultTypes> {
  readonly [TYPES]?: { model: M; results: R };
}

/** The function that users call to specify a model: it checks the options and fills in defaults. */
export type Specifier<M extends AnyModel, R extends ResultTypes> = ((given?: Partial<Omit<M, 'kind'>>) => M) &
  Typed<M, R>;

/** The `{ model, results }` of each specifier among a module's exports. */
export type TypesIn<Exports> = {
  [Name in keyof Exports]: typeof TYPES extends keyof Exports[Name] ? NonNullable<Exports[Name][typeof TYPES]> : never;
}[keyof Exports];

const engines = new WeakMap<object, Engine>();

/** For a model whose specifier takes more than a record of options. */
export function withEngine<F extends object, M extends AnyModel, S, R extends ResultTypes>(
  specify: F,
  engine: Engine<M, S, R>,
): F & Typed<M, R> {
  engines.set(specify, engine as unknown as Engine);
  return specify;
}

export function defineModel<M extends AnyModel, S, R extends ResultTypes>(engine: Engine<M, S, R>): Specifier<M, R> {
  const { kind, options } = engine;
  return withEngine((given = {}) => options.read(options.fits(given) ? { ...given, kind } : given, kind), engine);
}

export interface Catalogue<M extends AnyModel> {
  modelKinds: M['kind'][];
  modelSchema: Schema<M>;
  engineOf(model: AnyModel): Engine;
}

/** The models among a module's exports. */
export function catalogueOf<M extends AnyModel>(exports: object): Catalogue<M> {
  const found = Object.values(exports).flatMap((value) => engines.get(value) ?? []);
  found.sort((a, b) => (a.kind < b.kind ? -1 : 1));
  const byName = Object.fromEntries(found.map((engine) => [engine.kind, engine]));
  const models = byKind<AnyModel>(Object.fromEntries(found.map(({ kind, options }) => [kind, options])));
  return {
    modelKinds: found.map(({ kind }) => kind),
    modelSchema: schema(
      'a model, such as hybrid() or garch()',
      isRecord,
      (value, path) => models.read(value, path) as M,
    ),
    engineOf: ({ kind }) => byName[kind],
  };
}
