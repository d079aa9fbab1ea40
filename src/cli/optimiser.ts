// A comparison runs many models for a second each, and V8 would spend a third of its time on optimising their JavaScript
// again and again. The kernel does the heavy work, so the dearest steps of that compiler are not worth their cost.

import { setFlagsFromString } from 'node:v8';

const FLAGS = ['--no-turbo-inlining', '--no-turbo-escape', '--no-turbo-loop-peeling'];
/** V8 complains of a flag that it does not have, so they are set only in the versions of Node 20 and 22. */
const VERSIONS = /^1[12]\..*-node/;

/** It acts on every thread. Bytecode that was cached under other flags can no longer be loaded afterwards. */
export function spareOptimiser(): void {
  if (VERSIONS.test(process.versions.v8)) for (const flag of FLAGS) setFlagsFromString(flag);
}
