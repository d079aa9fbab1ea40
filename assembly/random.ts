// The generator of src/numeric/random.ts, which lends its four words of state for a call. Both give the same numbers.

import { logLanes } from './elementary';
import { both, first, get, set } from './lanes';

@unmanaged
export class Random {
  a: u32 = 0;
  b: u32 = 0;
  c: u32 = 0;
  counter: u32 = 0;

  /** Strictly between 0 and 1. */
  uniform(): f64 {
    const b = this.b;
    const c = this.c;
    const result = this.a + b + this.counter++;
    this.a = b ^ (b >> 9);
    this.b = c + (c << 3);
    this.c = rotl(c, 21) + result;
    return (<f64>result + 0.5) * (1.0 / 4294967296.0);
  }

  /** A whole number from 0 to `count` - 1. */
  index(count: i32): i32 {
    return <i32>(inline.always(this.uniform()) * count);
  }

  /** The logarithm of a uniform number. */
  logarithm(): f64 {
    return first(inline.always(logLanes(both(inline.always(this.uniform())))));
  }
}

/** out: n draws from `count` values, with replacement. */
export function resample(state: usize, values: usize, count: i32, n: i32, out: usize): void {
  const random = changetype<Random>(state);
  for (let i = 0; i < n; i++) set(out, i, get(values, inline.always(random.index(count))));
}
