import { startBaseline } from '../baseline/start-baseline.js';
import { startGateway } from '../harness/gateway.js';
import { inNewRun } from '../harness/run.js';

/** Gives every side one run a round. Each round starts with another side, so none always follows the same. */
export async function alternate(bench, name, sides, work) {
  for (let round = 0; round < bench.options.runs; round++) {
    for (let turn = 0; turn < sides.length; turn++) {
      await inNewRun(bench, { name, side: sides[(round + turn) % sides.length], round: round + 1 }, work);
    }
  }
}

/** Starts the run's side, set up to send every event to the receiver `copies` times. */
export async function startSending(run, copies = 1) {
  const paths = Array.from({ length: copies }, (_, copy) => `/ok/${copy}`);
  if (run.side === 'baseline') return startBaseline(run, paths);
  const gateway = await startGateway(run);
  const integration = await gateway.createIntegration();
  for (const path of paths) await gateway.subscribe(integration, path);
}
