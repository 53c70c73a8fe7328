import { setTimeout as sleep } from 'node:timers/promises';

/** Tries until the check stops throwing, and fails with its last error when the time is up. */
export async function eventually<Result>(
  check: () => Result | Promise<Result>,
  timeoutMs = 20_000,
): Promise<Result> {
  const deadline = Date.now() + timeoutMs;
  for (let pause = 10; ; pause = Math.min(pause * 1.5, 200)) {
    try {
      return await check();
    } catch (error) {
      if (Date.now() > deadline) throw error;
    }
    await sleep(pause);
  }
}
