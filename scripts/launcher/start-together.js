/** Awaits servers that are starting. Each one that came up is stopped later, even if another failed. */
export async function startTogether(starting, defer) {
  for (const { value: server } of await Promise.allSettled(starting)) {
    if (server) defer(server.stop);
  }
  return Promise.all(starting);
}
