import { randomInt } from 'node:crypto';
import { createServer } from 'node:net';

// Below the range that systems use for outgoing connections, so that none of them takes the port of a
// server that is starting or restarting.
const PORT_RANGE = [20_000, 32_000];
const MAX_TRIES = 100;

const handedOut = new Set();

/** A loopback port that nothing listens on: `preferred` if it is free, else a random one. */
export async function freePort(preferred) {
  let port = preferred ?? randomInt(...PORT_RANGE);
  for (let tries = 0; tries < MAX_TRIES; tries++) {
    if (!handedOut.has(port)) {
      handedOut.add(port);
      if (await isFree(port)) return port;
    }
    port = randomInt(...PORT_RANGE);
  }
  throw new Error(`Found no free port on 127.0.0.1 between ${PORT_RANGE.join(' and ')}.`);
}

export function isFree(port, host = '127.0.0.1') {
  return new Promise((resolve) => {
    const probe = createServer();
    probe.once('error', () => resolve(false));
    probe.listen(port, host, () => probe.close(() => resolve(true)));
  });
}
