import { Fault, StartError } from '../model/fault.js';
import { printNote } from './terminal/print.js';

export const EXIT_FAILURE = 1;
export const EXIT_USAGE = 2;
export const EXIT_BROKEN_PIPE = 141;

/** Ends a command with exit code 1. The message says what to mend. */
export class CommandError extends Error {
  override readonly name: string = 'CommandError';
}

/** An option that is wrong in a way that its parser cannot see, or must not quote. Exit code 2. */
export class UsageError extends CommandError {}

/** An expected failure is one line. Anything else is a bug, and is thrown on with its stack. */
export function reportFailure(error: unknown): void {
  if (!(error instanceof CommandError || error instanceof StartError || error instanceof Fault)) throw error;
  printNote(`hookwell: ${error.message}`);
  process.exitCode = error instanceof UsageError ? EXIT_USAGE : EXIT_FAILURE;
}
