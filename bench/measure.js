// Timing our side and R's.

import { spawnSync } from 'node:child_process';
import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import Benchmark from 'benchmark';

/** A call's time in milliseconds: its mean over the fastest of several batches, after a warm-up. */
export function time(work, seconds = 1) {
  const until = performance.now() + 1500 * seconds;
  do work();
  while (performance.now() < until);
  const run = new Benchmark({ fn: () => work(), maxTime: seconds, minSamples: 3, minTime: seconds / 20 }).run();
  if (run.error) throw run.error;
  return 1000 * Math.min(...run.stats.sample);
}

const R_PRELUDE = `
suppressMessages({ library(tseries); library(quantreg); library(fGarch) })
options(warn = -1)
emit <- function(name, values) cat("=", name, format(as.numeric(values), digits = 17), "\\n")
# Emits the time of work() in milliseconds, likewise from batches of 50 ms or more, and returns its value.
timed <- function(name, work, batches = 3) {
  since <- function(moment) as.numeric(Sys.time() - moment, units = "secs")
  best <- Inf; opened <- Sys.time()
  while ((batches <- batches - 1) >= 0 || since(opened) < 1.3) {
    calls <- 0; began <- Sys.time()
    while (calls == 0 || since(began) < 0.05) { value <- work(); calls <- calls + 1 }
    best <- min(best, since(began) / calls)
  }
  emit(name, 1000 * best)
  invisible(value)
}
`;

/** Runs R on named vectors and matrices (lists of rows). Gives what it emits, or null without R and its packages. */
export function runR(data, code) {
  const folder = mkdtempSync(join(tmpdir(), 'quantail-bench-'));
  try {
    const loads = Object.entries(data).map(([name, value]) => {
      const flat = Float64Array.from(value[0].length ? value.flatMap((row) => [...row]) : value);
      writeFileSync(join(folder, name), flat);
      const read = `readBin("${name}", "double", ${flat.length})`;
      return `${name} <- ${value[0].length ? `matrix(${read}, nrow = ${value.length}, byrow = TRUE)` : read}`;
    });
    writeFileSync(join(folder, 'run.R'), [R_PRELUDE, 'emit("ready", 1)', ...loads, code].join('\n'));
    const { status, stdout, stderr } = spawnSync('Rscript', ['run.R'], {
      cwd: folder,
      encoding: 'utf8',
      maxBuffer: 2 ** 28,
    });
    if (!stdout?.includes('= ready')) return null;
    if (status !== 0) throw new Error(`R failed: ${stderr}`);
    const lines = stdout
      .split('\n')
      .filter((line) => line.startsWith('= '))
      .map((line) => line.trim().split(/\s+/));
    return Object.fromEntries(
      lines.map(([, name, ...values]) => [name, values.length === 1 ? Number(values[0]) : values.map(Number)]),
    );
  } finally {
    rmSync(folder, { recursive: true });
  }
}

/** The least time of a few calls in milliseconds, for work that is already warm. */
export function fastest(work, calls) {
  let best = Infinity;
  for (let call = 0; call < calls; call++) {
    const began = performance.now();
    work();
    best = Math.min(best, performance.now() - began);
  }
  return best;
}
