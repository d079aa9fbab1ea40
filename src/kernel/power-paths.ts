import { kernel, type Vector } from './memory.js';

/** See assembly/power-paths.ts. */
export type PowerPaths = Record<'mu' | 'omega' | 'alphaPlus' | 'alphaMinus' | 'beta' | 'delta' | 'level', number>;

export function powerPaths(process: PowerPaths, draws: Vector, totals: Vector, squares: Vector): void {
  const { mu, omega, alphaPlus, alphaMinus, beta, delta, level } = process;
  const terms = [mu, omega, alphaPlus, alphaMinus, beta, delta, level] as const;
  kernel.powerPaths(draws.pointer, totals.length, squares.length, ...terms, totals.pointer, squares.pointer);
}
