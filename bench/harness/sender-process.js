import { join } from 'node:path';
import { projectRoot } from '../../scripts/launcher/project.js';
import { answersHttp, waitUntilReady } from '../../scripts/launcher/readiness.js';
import { Publisher } from '../load/publisher.js';
import { startNode } from './child-process.js';

export const PROFILE_DIRECTORY = join(projectRoot, 'bench/profiles');

/** Starts what a run measures, the gateway or the baseline, and gives the run its `publisher`. */
export async function startSender(run, { name, args, env, port, key }) {
  const { signal } = run;
  const profiling = run.options.profile
    ? ['--cpu-prof', `--cpu-prof-dir=${PROFILE_DIRECTORY}`, `--cpu-prof-name=${run.label}.cpuprofile`]
    : [];
  const group = startNode(run, { name, args: [...profiling, ...args], env });
  const isReady = () => answersHttp(`http://127.0.0.1:${port}/readyz`);
  await waitUntilReady({ name, group, isReady, signal });

  run.sender = group;
  run.pids.gateway = group.pid;
  run.publisher = new Publisher({ port, key }, signal);
}
