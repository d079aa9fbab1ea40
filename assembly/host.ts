// What the kernel imports.

/** Fills in a point of the host's objective; see ./newton.ts. */
export declare function evaluate(point: usize, order: i32): void;
