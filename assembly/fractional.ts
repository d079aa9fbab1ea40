// FIGARCH's weights on the past squared errors, the coefficients of
//
//   lambda(L) = 1 - (1 - phi L) a(L),   a(L) = (1 - L)^d / (1 - beta L)

import { at, set } from './lanes';

/**
 * out: nine columns, `stride` apart, with the longest lag first: lambda; its derivatives by phi, d and beta; and by
 * phi and d, phi and beta, d twice, d and beta, and beta twice.
 */
export function fractionalWeights(phi: f64, d: f64, beta: f64, lags: i32, out: usize, stride: i32): void {
  // The coefficients of (1 - L)^d and of a(L), each with two derivatives by d.
  let power: f64 = 1;
  let powerByD: f64 = 0;
  let powerByDD: f64 = 0;
  let a: f64 = 1;
  let aByD: f64 = 0;
  let aByDD: f64 = 0;
  let weight: f64 = -1;
  let byPhi: f64 = 0;
  let byD: f64 = 0;
  let byBeta: f64 = 0;
  let byPhiBeta: f64 = 0;
  let byDBeta: f64 = 0;
  let byBetaBeta: f64 = 0;
  for (let lag = 1; lag <= lags; lag++) {
    const row = at(out, lags - lag);
    const inverse = 1 / <f64>lag;
    const ratio = (<f64>(lag - 1) - d) * inverse;
    powerByDD = ratio * powerByDD - 2 * inverse * powerByD;
    powerByD = ratio * powerByD - inverse * power;
    power *= ratio;
    byBetaBeta = beta * byBetaBeta + 2 * byBeta;
    byDBeta = beta * byDBeta + byD;
    byPhiBeta = beta * byPhiBeta + byPhi;
    byBeta = beta * byBeta + weight;
    byPhi = a;
    weight = (phi - beta) * a - power;
    byD = (phi - beta) * aByD - powerByD;
    set(row, 0, weight);
    set(row, stride, byPhi);
    set(row, 2 * stride, byD);
    set(row, 3 * stride, byBeta);
    set(row, 4 * stride, aByD);
    set(row, 5 * stride, byPhiBeta);
    set(row, 6 * stride, (phi - beta) * aByDD - powerByDD);
    set(row, 7 * stride, byDBeta);
    set(row, 8 * stride, byBetaBeta);
    a = beta * a + power;
    aByD = beta * aByD + powerByD;
    aByDD = beta * aByDD + powerByDD;
  }
}
