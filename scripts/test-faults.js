// Breaks a loaded gateway on servers of its own: test-faults.js [--short] [--seed N] [scenario...]
import { randomInt } from 'node:crypto';
import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { parseArgs } from 'node:util';
import { judge } from '../test/faults/suite/judge.js';
import { runRound } from '../test/faults/suite/run-round.js';
import { SCENARIOS } from '../test/faults/suite/scenarios.js';
import { installMissingPackages } from './launcher/project.js';
import { runLauncher } from './launcher/run-launcher.js';
import { buildIfStale } from './package/build-stamp.js';

const COLUMNS = ['Accepted', 'Delivered', 'Duplicated', 'In flight', 'Lost', 'Recovery'];

await runLauncher(async ({ signal, defer }) => {
  const { names, seed, isShort } = readArguments();
  await installMissingPackages(signal);
  await buildIfStale(signal);
  // Not imported at the top: it needs the npm packages.
  const { startInstallation } = await import('../test/faults/suite/installation.js');
  const { startTraffic } = await import('../test/faults/suite/traffic.js');

  const directory = mkdtempSync(join(tmpdir(), 'hookwell-faults-'));
  const problems = new Set();
  function complain(problem) {
    if (!problems.has(problem)) console.error(`FAILED: ${problem}`);
    problems.add(problem);
  }

  console.error(`Seed ${seed}. Starting the servers and the gateway, whose logs go to ${directory}.`);
  const installation = await startInstallation({ directory, signal, defer, complain });
  const traffic = await startTraffic({ installation, seed, defer, complain });

  printRow('Fault', COLUMNS);
  for (const round of isShort ? [names] : names.map((name) => [name])) {
    const observed = await runRound(round, { installation, traffic, seed, isShort, signal, complain });
    for (const row of judge(observed)) {
      const { name, accepted, delivered, duplicated, inFlight, lost, recoveryMs } = row;
      const recovery = `${(recoveryMs / 1000).toFixed(1)} s`;
      printRow(name, [accepted, delivered, duplicated, inFlight ?? '-', lost, recovery]);
      for (const problem of row.problems) complain(`${name}: ${problem}`);
    }
  }
  for (const { errorsLogged } of installation.processes)
    for (const line of errorsLogged().slice(0, 3)) complain(`the gateway logged ${line}`);

  if (problems.size > 0) throw new Error(`Failed with --seed ${seed}. The logs are in ${directory}.`);
  rmSync(directory, { recursive: true });
  console.error(`Passed in ${Math.round(process.uptime())} s.`);
  return 0;
});

function readArguments() {
  const options = { short: { type: 'boolean', default: false }, seed: { type: 'string' } };
  const { values, positionals } = parseArgs({ options, allowPositionals: true });
  const { short: isShort, seed = String(randomInt(1_000_000)) } = values;
  if (!/^\d+$/.test(seed)) throw new Error('--seed must be a whole number.');
  const all = Object.keys(SCENARIOS);
  const unknown = positionals.find((name) => !all.includes(name));
  if (unknown !== undefined)
    throw new Error(`There is no scenario "${unknown}". Choose from ${all.join(', ')}.`);
  const usual = all.filter((name) => !(isShort && SCENARIOS[name].isFullOnly));
  return { names: positionals.length > 0 ? positionals : usual, seed, isShort };
}

function printRow(name, cells) {
  console.log(name.padEnd(14) + cells.map((cell) => String(cell).padStart(12)).join(''));
}
