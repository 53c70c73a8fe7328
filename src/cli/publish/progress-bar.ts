import { SingleBar } from 'cli-progress';
import type { Source } from './open-source.js';

export interface ProgressBar {
  update: (stored: number) => void;
  stop: () => void;
}

/** Draws on standard error, and only if that is a terminal. */
export function startProgressBar({ size, bytesRead }: Source): ProgressBar {
  const bar = new SingleBar({
    format:
      size === null ? '{stored} stored' : '[{bar}] {percentage}% | {stored} stored | {eta_formatted} left',
    clearOnComplete: true,
    // Otherwise wrapping is switched off in the terminal, and stays off if this process is killed.
    linewrap: true,
  });
  bar.start(size ?? 0, 0, { stored: 0 });
  return {
    update: (stored) => bar.update(bytesRead(), { stored: stored.toLocaleString('en-US') }),
    stop: () => bar.stop(),
  };
}
