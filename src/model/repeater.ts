import { setTimeout as sleep } from 'node:timers/promises';

/** Resolves to true when it stopped early with work left, so that the next run follows at once. */
export type RepeatedTask = () => Promise<boolean | void>;

/** Runs a task again and again, never twice at once. A failed run is reported, and the next one follows. */
export class Repeater {
  private readonly stopping = new AbortController();
  private readonly finished: Promise<void>;

  constructor(task: RepeatedTask, pauseMs: number, onError: (error: unknown) => void) {
    this.finished = this.repeat(task, pauseMs, onError);
  }

  async stop(): Promise<void> {
    this.stopping.abort();
    await this.finished;
  }

  private async repeat(
    task: RepeatedTask,
    pauseMs: number,
    onError: (error: unknown) => void,
  ): Promise<void> {
    const { signal } = this.stopping;
    while (!signal.aborted) {
      const hasWorkLeft = await task().catch(onError);
      await pause(hasWorkLeft ? 0 : pauseMs, signal);
    }
  }
}

/** Waits for the time, or until the signal is aborted. */
export async function pause(ms: number, signal?: AbortSignal): Promise<void> {
  await sleep(ms, undefined, { signal }).catch(() => undefined);
}

/** Rejects with `onTimeout()` unless the promise settles in time. The work itself goes on. */
export async function withDeadline<Result>(
  work: Promise<Result>,
  ms: number,
  onTimeout: () => Error,
): Promise<Result> {
  let timer: NodeJS.Timeout | undefined;
  const deadline = new Promise<never>((_, reject) => (timer = setTimeout(() => reject(onTimeout()), ms)));
  try {
    return await Promise.race([work, deadline]);
  } finally {
    clearTimeout(timer);
  }
}
