import { readFile, rename, writeFile } from 'node:fs/promises';
import { join } from 'node:path';
import { describeError } from '../../model/fault.js';
import type { CreatedIntegration } from '../client/set-up.js';
import { CommandError } from '../failure.js';
import { newSecret } from '../listen/new-secret.js';

/** What the gateway shows only once, and the next start needs again. */
export interface DevState {
  secret: string;
  receiverPort: number;
  integration?: CreatedIntegration;
  subscriptionId?: string;
}

const FILE_NAME = 'dev.json';

export async function readDevState(dataDir: string): Promise<DevState> {
  const file = join(dataDir, FILE_NAME);
  try {
    const state = JSON.parse(await readFile(file, 'utf8')) as DevState;
    if (typeof state.secret !== 'string') throw new Error('it has no secret');
    return state;
  } catch (error) {
    if ((error as NodeJS.ErrnoException).code === 'ENOENT') return { secret: newSecret(), receiverPort: 0 };
    throw new CommandError(
      `Cannot read ${file} (${describeError(error)}). Delete it to get a new demo receiver.`,
    );
  }
}

export async function writeDevState(dataDir: string, state: DevState): Promise<void> {
  const file = join(dataDir, FILE_NAME);
  await writeFile(`${file}.new`, `${JSON.stringify(state, null, 2)}\n`, { mode: 0o600, flush: true });
  await rename(`${file}.new`, file);
}
