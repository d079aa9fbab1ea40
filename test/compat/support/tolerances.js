// How far a number may move from the release's.

/** Where no optimiser has a part: rounding alone. */
export const EXACT = { relative: 1e-9, absolute: 1e-12, pValue: 1e-9 };

/** Another optimiser stops elsewhere near the same optimum. */
export const ESTIMATED = { relative: 1e-2, absolute: 1e-3, pValue: 1e-2 };
