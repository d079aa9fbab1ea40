// Figures from Wang, Zhu, Li and Li, "Hybrid quantile estimation for asymmetric power GARCH models".
// Only cells that can be read and placed are here; null marks one that cannot.

export const TABLE_1_ALPHAS = [0.01, 0.04, 0.07, 0.1, 0.13, 0.16, 0.19, 0.22, 0.25];

/** The bound on `beta` at each `alphaMinus` of TABLE_1_ALPHAS. The third law reads t2 in our copy, and is taken as t3. */
// prettier-ignore
export const TABLE_1 = [
  { delta: 2, law: 'normal', p: 2, bounds: [0.97366, 0.98019, 0.9838, 0.98524, 0.98497, 0.98325, 0.98023, 0.97599, 0.97066] },
  { delta: 2, law: 'normal', p: 4, bounds: [0.95886, 0.96792, 0.97274, 0.97465, 0.97429, 0.97201, 0.96797, 0.96215, 0.95448] },
  { delta: 2, law: 'normal', p: 6, bounds: [0.94949, 0.95953, 0.96467, 0.96667, 0.9663, 0.96391, 0.95958, 0.9532, 0.94441] },
  { delta: 2, law: 't5', p: 2, bounds: [0.96867, 0.97439, 0.9775, 0.97894, 0.97913, 0.97831, 0.97662, 0.9741, 0.97075] },
  { delta: 2, law: 't5', p: 4, bounds: [0.95403, 0.96143, 0.96531, 0.96708, 0.96732, 0.96631, 0.96421, 0.96106, 0.95677] },
  { delta: 2, law: 't5', p: 6, bounds: [0.94528, 0.95323, 0.95727, 0.95909, 0.95934, 0.95831, 0.95614, 0.95284, 0.94826] },
  { delta: 2, law: 't3', p: 2, bounds: [0.96093, 0.96276, 0.95718, 0.96282, 0.97221, 0.98027, 0.98736, 0.99368, 0.9994] },
  { delta: 2, law: 't3', p: 4, bounds: [0.94825, 0.95038, 0.9438, 0.94596, 0.95183, 0.9567, 0.96087, 0.9645, 0.96772] },
  { delta: 2, law: 't3', p: 6, bounds: [0.94116, 0.94335, 0.93651, 0.93704, 0.94125, 0.94468, 0.94756, 0.95003, 0.95219] },
  { delta: 1, law: 'normal', p: 2, bounds: [0.9836, 0.98868, 0.99209, 0.99401, 0.99459, 0.99397, 0.99224, 0.98952, 0.98587] },
  { delta: 1, law: 'normal', p: 4, bounds: [0.97119, 0.97972, 0.98545, 0.98867, 0.98964, 0.98859, 0.9857, 0.98113, 0.97501] },
  { delta: 1, law: 'normal', p: 6, bounds: [0.96174, 0.97257, 0.97982, 0.98389, 0.98512, 0.98379, 0.98013, 0.97435, 0.96659] },
  { delta: 1, law: 't5', p: 2, bounds: [0.98177, 0.98659, 0.98993, 0.99198, 0.9929, 0.99279, 0.99176, 0.98987, 0.9872] },
  { delta: 1, law: 't5', p: 4, bounds: [0.96894, 0.97679, 0.98217, 0.98547, 0.98694, 0.98676, 0.98511, 0.98208, 0.97776] },
  { delta: 1, law: 't5', p: 6, bounds: [0.95955, 0.96931, 0.97597, 0.98002, 0.98182, 0.98161, 0.97958, 0.97585, 0.97052] },
  { delta: 1, law: 't3', p: 2, bounds: [0.96174, 0.97257, 0.97982, 0.98389, 0.98512, 0.98379, 0.98013, 0.97435, 0.96659] },
  { delta: 1, law: 't3', p: 4, bounds: [0.96629, 0.97588, 0.97941, 0.97865, 0.97438, 0.96686, 0.96342, 0.96892, 0.97385] },
  { delta: 1, law: 't3', p: 6, bounds: [0.95788, 0.9693, 0.97347, 0.97258, 0.96753, 0.95856, 0.95315, 0.95703, 0.96043] },
];

/** The `alphaPlus` at which the exponent is 0, and the exponent at 0.05 and at 0.2. */
export const TABLE_2 = [
  { delta: 2, law: 'normal', root: 0.07224697, exponents: [-0.0104, 0.0517] },
  { delta: 2, law: 't5', root: 0.09206513, exponents: [-0.0152, 0.033] },
  { delta: 2, law: 't3', root: 0.1516561, exponents: [-0.0226, 0.0091] },
  { delta: 1, law: 'normal', root: 0.1083685, exponents: [-0.0233, 0.0337] },
  { delta: 1, law: 't5', root: 0.1332366, exponents: [-0.0261, 0.0192] },
  { delta: 1, law: 't3', root: 0.1830638, exponents: [-0.0286, 0.0034] },
];

/** The stationary block with r = 2: `alphaPlus`, `alphaMinus` and `beta` of the second step, times 10. */
// prettier-ignore
export const TABLES_3_AND_4 = [
  { delta: 2, law: 'normal', tau: 0.05, n: 1000, bias: null, sd: [1.81, 2.72, 2.33], stdError: [2.11, 2.78, 2.43] },
  { delta: 2, law: 'normal', tau: 0.05, n: 2000, bias: [-0.37, -0.12, 0.29], sd: [1.31, 2.01, 1.69], stdError: [1.56, 2.02, 1.76] },
  { delta: 2, law: 't5', tau: 0.05, n: 1000, bias: [-0.84, -0.7, 0.6], sd: [2.26, 3.53, 3.18], stdError: [2.18, 3.34, 3.15] },
  { delta: 2, law: 't5', tau: 0.05, n: 2000, bias: [-0.46, -0.33, 0.39], sd: [1.51, 2.4, 2.27], stdError: [1.59, 2.36, 2.29] },
  { delta: 1, law: 'normal', tau: 0.05, n: 1000, bias: [-0.67, -0.56, 0.55], sd: [0.93, 1.23, 0.96], stdError: [1.23, 1.36, 1] },
  { delta: 1, law: 'normal', tau: 0.1, n: 2000, bias: [-0.26, -0.21, 0.24], sd: [0.57, 0.76, 0.63], stdError: [0.73, 0.81, 0.65] },
];

/** Rejections of non-stationarity in percent, as pairs of `alphaPlus` and rate. `size` is the rate at the boundary. */
// prettier-ignore
export const TABLE_5 = [
  { delta: 2, law: 'normal', r: 1, n: 4000, size: 8.4, power: [] },
  { delta: 1, law: 'normal', r: 1, n: 4000, size: 7.9, power: [] },
  { delta: 2, law: 't5', r: 2, n: 2000, size: 13.7, power: [[0.05, 98.3], [0.11, 0.8]] },
  { delta: 2, law: 't5', r: 1, n: 4000, size: 10, power: [[0.07, 94.3], [0.11, 0]] },
  { delta: 1, law: 't5', r: 2, n: 1000, size: 12.6, power: [[0.07, 99.9], [0.11, 83.9], [0.15, 0.4]] },
  { delta: 1, law: 't5', r: 1, n: 2000, size: 11.8, power: [[0.11, 98.7], [0.15, 0]] },
];

/** The columns of Table 6, and of Table 7 after its symmetric benchmark. */
export const MODELS = [
  { delta: 2, r: 2 },
  { delta: 2, r: 1 },
  { delta: 1, r: 2 },
  { delta: 1, r: 1 },
];

/** The S&P 500 panel, on decimal returns, with the second step at 5%. */
export const TABLE_6 = {
  first: {
    omega: [4e-6, 2e-6, 7e-4, 3e-4],
    alphaPlus: [1e-7, 4e-6, 7e-6, 1e-4],
    alphaMinus: [0.261, 0.156, 0.302, 0.205],
    beta: [0.848, 0.85, 0.835, 0.862],
  },
  second: {
    omega: [-1e-5, -1e-5, -1e-3, -9e-4],
    alphaPlus: [-4e-7, -2e-5, -1e-5, -4e-4],
    alphaMinus: [-0.812, -0.872, -0.517, -0.476],
    beta: [-2.641, -4.689, -1.428, -2.002],
  },
  stationarity: [1e-21, 8e-14, 7e-83, 3e-51],
  firstAsymmetry: [1e-13, 1e-10, 6e-15, 7e-13],
  secondAsymmetry: [0.023, 0.006, 5e-6, 4e-5],
};

/** By level: the smaller p-value of two backtests, and the share of returns below the forecast less the level. */
export const TABLE_7 = [
  {
    name: 'S&P 500',
    file: 'sp500_2008_2016',
    levels: [
      { tau: 0.01, p: [0, 0, 0, 0, 0], error: [-0.0002, -0.0069, -0.0069, -0.0088, -0.0076] },
      { tau: 0.025, p: [0.001, 0, 0, 0, 0], error: [-0.0048, -0.0226, -0.0195, -0.0183, -0.0183] },
      { tau: 0.05, p: [0.017, 0, 0, 0, 0], error: [-0.009, -0.0427, -0.0378, -0.0323, -0.0255] },
      { tau: 0.95, p: [0.245, 0.6996, 0.6304, 0.4846, 0.2401], error: [0.0054, 0.0041, 0.0023, 0.0047, 0.0011] },
      { tau: 0.975, p: [0.356, 0.7142, 0.7616, 0.1476, 0.2807], error: [0.003, 0.003, 0.0011, 0.006, 0.0048] },
      { tau: 0.99, p: [0.275, 0.8504, 0.2956, 0.8213, 0.6206], error: [0.0008, 0.0002, -0.0028, 0.0008, 0.002] },
    ],
  },
  {
    name: 'Dow 30',
    file: 'dow30_2008_2016',
    levels: [
      { tau: 0.01, p: [0.063, 0, 0, 0, 0], error: [-0.0014, -0.0076, -0.0027, -0.0088, -0.0076] },
      // The last error reads -0.213, which no share can give at this level.
      { tau: 0.025, p: [0, 0, 0, 0, 0], error: [-0.0054, -0.0249, -0.0201, -0.0213, null] },
      { tau: 0.05, p: [0, 0, 0, 0, 0], error: [-0.0072, -0.0433, -0.042, -0.0329, -0.0286] },
      { tau: 0.95, p: [0.273, 0.1678, 0.2304, 0.1842, 0.2798], error: [0.0084, 0.0072, 0.0035, 0.006, 0.0023] },
      { tau: 0.975, p: [0.568, 0.3493, 0.3723, 0.635, 0.3723], error: [0.0011, 0.0024, 0.0005, 0.0011, 0.0001] },
      { tau: 0.99, p: [0.418, 0.8256, 0.8256, 0.1296, 0.0002], error: [-0.0028, -0.0004, -0.0004, 0.0045, 0.002] },
    ],
  },
];
