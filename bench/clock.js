/** Milliseconds on the system's monotonic clock, which every process reads alike. */
export function now() {
  const [seconds, nanoseconds] = process.hrtime();
  return seconds * 1000 + nanoseconds / 1e6;
}

/** How many milliseconds the work takes. */
export async function timed(work) {
  const start = now();
  await work();
  return now() - start;
}
