import { connect } from 'node:net';
import { setTimeout as delay } from 'node:timers/promises';

const START_TIMEOUT_SECONDS = 180;
const PROBE_TIMEOUT_MS = 2000;
const PROBE_INTERVAL_MS = 100;

/** Polls `isReady`, and gives up as soon as the process `group` has ended. */
export async function waitUntilReady({ name, group, isReady, signal }) {
  const deadline = Date.now() + START_TIMEOUT_SECONDS * 1000;
  while (!(await isReady())) {
    if (!group.isRunning()) throw new Error(`${name} ended with code ${await group.exited} while starting.`);
    if (Date.now() > deadline) throw new Error(`${name} was not ready after ${START_TIMEOUT_SECONDS} s.`);
    await delay(PROBE_INTERVAL_MS, undefined, { signal });
  }
}

/** Whether the server says anything. An open port proves nothing: Docker accepts on a server's behalf. */
export function answersTcp(port, greeting = '') {
  return new Promise((resolve) => {
    const socket = connect({ host: '127.0.0.1', port, timeout: PROBE_TIMEOUT_MS });
    const finish = (answered) => {
      socket.destroy();
      resolve(answered);
    };
    socket.on('data', () => finish(true));
    for (const event of ['error', 'timeout', 'close']) socket.on(event, () => finish(false));
    socket.write(greeting);
  });
}

export async function answersHttp(url, headers) {
  try {
    const response = await fetch(url, { headers, signal: AbortSignal.timeout(PROBE_TIMEOUT_MS) });
    await response.arrayBuffer();
    return response.ok;
  } catch {
    return false;
  }
}
