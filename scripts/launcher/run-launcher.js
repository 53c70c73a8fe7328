import { once } from 'node:events';
import { constants } from 'node:os';

/**
 * Runs a script's `main({ signal, interrupted, defer })` and exits with the code that it returns. On
 * Ctrl-C, SIGTERM or a closed terminal, `signal` aborts and `interrupted` resolves. However `main` ends,
 * what it deferred runs in reverse order.
 */
export async function runLauncher(main) {
  const interruption = new AbortController();
  for (const name of ['SIGINT', 'SIGTERM', 'SIGHUP']) process.on(name, () => interruption.abort(name));
  // A reader that went away, such as `head`, must not cut the clean-up short.
  process.stdout.on('error', () => interruption.abort('SIGPIPE'));
  process.stderr.on('error', () => interruption.abort('SIGPIPE'));

  const { signal } = interruption;
  const interrupted = once(signal, 'abort').then(() => undefined);
  const cleanups = [];
  try {
    process.exitCode = await main({ signal, interrupted, defer: (cleanup) => cleanups.push(cleanup) });
  } catch (error) {
    if (!signal.aborted) fail(error);
  }
  if (signal.aborted) process.exitCode = 128 + constants.signals[signal.reason];
  for (const cleanup of cleanups.reverse()) await cleanup().catch(fail);
}

function fail(error) {
  console.error(error.message);
  process.exitCode = 1;
}
