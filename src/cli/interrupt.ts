const SIGNALS = ["SIGINT", "SIGTERM", "SIGHUP"] as const;

/** Holds back Ctrl-C and its like until `work` has cleared up, and then lets it end the process. */
export async function interruptibly(work: (signal: AbortSignal) => Promise<void>): Promise<void> {
  const controller = new AbortController();
  const interrupt = (name: NodeJS.Signals): void => controller.abort(name);
  // A second Ctrl-C finds no handler, and does not wait.
  for (const name of SIGNALS) process.once(name, interrupt);
  try {
    await work(controller.signal);
  } finally {
    for (const name of SIGNALS) process.off(name, interrupt);
    if (controller.signal.aborted) process.kill(process.pid, controller.signal.reason);
  }
}
