import { fileURLToPath } from 'node:url';
import { freePort } from '../../scripts/launcher/free-port.js';
import { startRedis } from '../../scripts/launcher/redis.js';
import { listenerOf } from '../harness/proc.js';
import { startSender } from '../harness/sender-process.js';

const MAIN = fileURLToPath(new URL('main.js', import.meta.url));

/** Starts the baseline on a Redis of its own, sending every event to each of the receiver's `paths`. */
export async function startBaseline(run, paths) {
  const redis = await startRedis({ signal: run.signal });
  run.defer(redis.stop);
  run.pids.database = listenerOf(redis.url);

  const port = await freePort();
  const args = [MAIN, port, redis.port, ...paths.map((path) => run.receiver.origin + path)];
  await startSender(run, { name: 'The baseline', args, port, key: 'unchecked' });
}
