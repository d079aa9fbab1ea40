// Elementary functions in plain JavaScript. Those of Math differ in the last bit from one engine to the
// next, and an optimiser can amplify that; these give the same bits everywhere.

export { default as exp } from '@stdlib/math-base-special-exp';
export { default as expm1 } from '@stdlib/math-base-special-expm1';
export { default as ln } from '@stdlib/math-base-special-ln';
export { default as log1p } from '@stdlib/math-base-special-log1p';
export { default as pow } from '@stdlib/math-base-special-pow';
