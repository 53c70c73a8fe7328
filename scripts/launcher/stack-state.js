import { randomBytes } from 'node:crypto';
import { existsSync, mkdirSync, readFileSync, renameSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';

/** The stack's secrets and its servers' last ports. Secrets are generated on the first start. */
export function loadStackState(directory) {
  const file = join(directory, 'stack.json');
  if (existsSync(file)) return JSON.parse(readFileSync(file, 'utf8'));
  const state = {
    adminKey: randomBytes(24).toString('base64url'),
    encryptionKey: randomBytes(32).toString('base64'),
    managementLogin: { user: 'hookwell', password: randomBytes(16).toString('hex') },
    ports: {},
  };
  saveStackState(directory, state);
  return state;
}

/** Replaces the file in one step: the data cannot be read without the encryption key in it. */
export function saveStackState(directory, state) {
  const file = join(directory, 'stack.json');
  writeFileSync(`${file}.new`, `${JSON.stringify(state, null, 2)}\n`, { mode: 0o600, flush: true });
  renameSync(`${file}.new`, file);
}

/** Keeps a second stack off the same data, and returns the function that lets go of it. */
export function lockStack(directory) {
  mkdirSync(directory, { recursive: true, mode: 0o700 });
  const file = join(directory, 'launcher.pid');
  if (existsSync(file)) {
    const pid = Number(readFileSync(file, 'utf8'));
    if (isAnotherProcess(pid)) {
      throw new Error(`The stack is already running as process ${pid}. If it is not, delete ${file}.`);
    }
    rmSync(file);
  }
  writeFileSync(file, String(process.pid), { flag: 'wx' });
  return async () => rmSync(file, { force: true });
}

function isAnotherProcess(pid) {
  try {
    return pid > 0 && pid !== process.pid && process.kill(pid, 0);
  } catch {
    return false;
  }
}
