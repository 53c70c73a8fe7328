import { describeError, isUnavailable } from '../model/fault.js';
import type { Logger } from './logger.js';

/** An outage is one line. Anything else is a bug and gets its stack, but no property that could hold a secret. */
export function reporter(logger: Logger, task: string): (error: unknown) => void {
  return (error) => {
    if (isUnavailable(error)) logger.warn({ task, cause: describeError(error) }, 'database unavailable');
    else
      logger.error({ task, stack: error instanceof Error ? error.stack : String(error) }, 'internal error');
  };
}
