/** Resolves on the first SIGTERM or SIGINT. A later one ends the process at once. */
export function untilSignal(): Promise<void> {
  return new Promise((resolve) => {
    const onSignal = (): void => {
      // Under npm, one Ctrl-C arrives twice: from the terminal, and forwarded.
      setTimeout(() => process.off('SIGTERM', onSignal).off('SIGINT', onSignal), 1000).unref();
      resolve();
    };
    process.on('SIGTERM', onSignal).on('SIGINT', onSignal);
  });
}
