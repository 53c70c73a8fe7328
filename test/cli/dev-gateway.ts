import { Client } from '../support/client.js';
import { newFolder, runHookwell, startHookwell } from './hookwell-process.js';

/** `hookwell dev`, with `run` and `start` for the commands that a user types in the same folder. */
export async function startDev({ cwd = newFolder() } = {}) {
  const command = startHookwell(['dev', '--json', '--port', '0'], { cwd });
  const addresses = JSON.parse((await command.printed(/^\{"url".*\n/m))[0]);
  const beside = { cwd, env: { HOOKWELL_URL: addresses.url } };
  const admin = new Client(addresses.url, addresses.adminKey);
  const start = (args) => startHookwell(args, beside);
  const run = (args, input = '') => runHookwell(args, { ...beside, input });
  return { ...addresses, ...command, cwd, admin, start, run };
}

export function asLines(objects) {
  return objects.map((object) => `${JSON.stringify(object)}\n`).join('');
}
