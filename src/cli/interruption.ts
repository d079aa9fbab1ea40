const SIGNALS = ['SIGINT', 'SIGTERM', 'SIGHUP'] as const;

/** Lets a source tidy up after Ctrl-C or a kill, and then ends the process by that signal. A second one ends it at once. */
export async function* interruptible<T>(open: (signal: AbortSignal) => AsyncIterable<T>): AsyncGenerator<T> {
  const controller = new AbortController();
  const stopListening = (): void => SIGNALS.forEach((name) => process.off(name, interrupt));
  const interrupt = (name: NodeJS.Signals): void => {
    stopListening();
    controller.abort(name);
  };
  for (const name of SIGNALS) process.on(name, interrupt);
  try {
    yield* open(controller.signal);
  } finally {
    stopListening();
    if (controller.signal.aborted) process.kill(process.pid, controller.signal.reason as NodeJS.Signals);
  }
}
