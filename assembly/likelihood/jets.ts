// A jet is a number with its derivatives by k parameters: the value, the gradient, and the Hessian by rows.
// Each operation replaces its first argument.

import { expLanes, logLanes } from '../elementary';
import { at, both, first, get, set } from '../lanes';

export function jetLength(k: i32): i32 {
  return 1 + k + k * k;
}

export function slopeOf(jet: usize, j: i32): f64 {
  return get(jet, 1 + j);
}

export function hessianOf(jet: usize, k: i32): usize {
  return at(jet, 1 + k);
}

export function addTo(buffer: usize, index: i32, value: f64): void {
  set(buffer, index, get(buffer, index) + value);
}

export const FIXED = -1;

/** The parameter j, or a constant if j is FIXED. */
export function setJet(jet: usize, k: i32, value: f64, j: i32): usize {
  for (let i = 0; i < jetLength(k); i++) set(jet, i, 0);
  set(jet, 1 + j, 1);
  set(jet, 0, value);
  return jet;
}

export function addJet(jet: usize, k: i32, other: usize, factor: f64 = 1): usize {
  for (let i = 0; i < jetLength(k); i++) addTo(jet, i, factor * get(other, i));
  return jet;
}

export function copyJet(jet: usize, k: i32, other: usize, factor: f64 = 1, shift: f64 = 0): usize {
  return addJet(setJet(jet, k, shift, FIXED), k, other, factor);
}

export function multiplyJet(jet: usize, k: i32, other: usize): usize {
  const a = get(jet, 0);
  const b = get(other, 0);
  for (let i = 0, place = 1 + k; i < k; i++)
    for (let j = 0; j < k; j++, place++) {
      const crossed = slopeOf(jet, i) * slopeOf(other, j) + slopeOf(jet, j) * slopeOf(other, i);
      set(jet, place, a * get(other, place) + b * get(jet, place) + crossed);
    }
  for (let i = 0; i < k; i++) set(jet, 1 + i, a * slopeOf(other, i) + b * slopeOf(jet, i));
  set(jet, 0, a * b);
  return jet;
}

/** Applies a function, given its value and its first two derivatives at the jet's value. */
export function mapJet(jet: usize, k: i32, value: f64, slope: f64, bend: f64): usize {
  for (let i = 0, place = 1 + k; i < k; i++)
    for (let j = 0; j < k; j++, place++)
      set(jet, place, slope * get(jet, place) + bend * slopeOf(jet, i) * slopeOf(jet, j));
  for (let i = 0; i < k; i++) set(jet, 1 + i, slope * slopeOf(jet, i));
  set(jet, 0, value);
  return jet;
}

export function invertJet(jet: usize, k: i32): usize {
  const inverse = 1 / get(jet, 0);
  return mapJet(jet, k, inverse, -inverse * inverse, 2 * inverse * inverse * inverse);
}

export function logJet(jet: usize, k: i32): usize {
  const value = get(jet, 0);
  return mapJet(jet, k, value > 0 ? first(logLanes(both(value))) : NaN, 1 / value, -1 / (value * value));
}

export function expJet(jet: usize, k: i32): usize {
  const value = first(expLanes(both(get(jet, 0))));
  return mapJet(jet, k, value, value, value);
}
