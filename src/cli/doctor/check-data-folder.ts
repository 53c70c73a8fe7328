import { accessSync, constants, existsSync, statSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { describeError } from '../../model/fault.js';
import { failed, type Finding, ok, warning } from './finding.js';

const CHECK = 'data folder';
const KEY_FILES = ['keys.json', 'dev.json'];

export function checkDataFolder(dataDir: string): Finding[] {
  let nearest = dataDir;
  while (!existsSync(nearest)) nearest = dirname(nearest);
  try {
    if (!statSync(nearest).isDirectory()) throw new Error(`${nearest} is a file`);
    accessSync(nearest, constants.W_OK | constants.X_OK);
  } catch (error) {
    return [failed(CHECK, `HOOKWELL_DATA_DIR: cannot write to ${dataDir} (${describeError(error)}).`)];
  }
  if (nearest !== dataDir) return [ok(CHECK, `${dataDir} will be created at the first start.`)];

  const exposed = KEY_FILES.map((name) => join(dataDir, name)).filter(
    (file) => existsSync(file) && (statSync(file).mode & 0o077) !== 0,
  );
  if (exposed.length === 0) return [ok(CHECK, dataDir)];
  return exposed.map((file) =>
    warning(CHECK, `${file} holds keys and is open to other users. Give it mode 600.`),
  );
}
