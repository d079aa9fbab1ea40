// The descent of ./newton.ts on an objective that the host evaluates.

import { Descent } from './bounded-step';
import * as host from './host';
import { minimise } from './newton';

export { planStep } from './bounded-step';

/** It has no fields, so its address stands for whether it has slopes. */
@unmanaged
class HostObjective {
  get hasSlopes(): bool {
    return changetype<usize>(this) != 0;
  }

  evaluate(point: usize, order: i32): void {
    host.evaluate(point, order);
  }
}

export function minimiseOnHost(descent: usize, follows: bool, hasSlopes: bool): i32 {
  return minimise(changetype<HostObjective>(<usize>hasSlopes), changetype<Descent>(descent), follows);
}
