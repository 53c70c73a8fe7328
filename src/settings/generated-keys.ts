import { randomBytes } from 'node:crypto';
import {
  closeSync,
  existsSync,
  fsyncSync,
  linkSync,
  mkdirSync,
  openSync,
  readFileSync,
  rmSync,
  writeSync,
} from 'node:fs';
import { join } from 'node:path';
import { describeError, StartError } from '../model/fault.js';

const FILE_NAME = 'keys.json';

export interface GeneratedKeys {
  adminKey: string;
  encryptionKey: string;
}

export function newKeys(): GeneratedKeys {
  return {
    adminKey: `hwa_${randomBytes(32).toString('base64url')}`,
    encryptionKey: randomBytes(32).toString('base64'),
  };
}

/** Creates nothing. */
export function readGeneratedKeys(dataDir: string): Partial<GeneratedKeys> {
  const file = join(dataDir, FILE_NAME);
  if (!existsSync(file)) return {};
  try {
    const keys = JSON.parse(readFileSync(file, 'utf8').replace(/^\uFEFF/, '')) as Partial<GeneratedKeys>;
    if (typeof keys.adminKey === 'string' && typeof keys.encryptionKey === 'string') return keys;
  } catch (error) {
    // A syntax error would quote the keys.
    if (!(error instanceof SyntaxError))
      throw new StartError(`HOOKWELL_DATA_DIR: cannot read ${file} (${describeError(error)}).`);
  }
  throw new StartError(
    `HOOKWELL_DATA_DIR: ${file} is damaged. Restore it from a backup: it holds the encryption key.`,
  );
}

export function createDataDir(dataDir: string): void {
  try {
    mkdirSync(dataDir, { recursive: true, mode: 0o700 });
  } catch (error) {
    throw new StartError(`HOOKWELL_DATA_DIR: cannot create ${dataDir} (${describeError(error)}).`);
  }
}

/** The file appears whole or not at all, and of two processes that start together, both get the same keys. */
export function ensureGeneratedKeys(dataDir: string): GeneratedKeys {
  const file = join(dataDir, FILE_NAME);
  if (!existsSync(file)) {
    const draft = `${file}.${process.pid}`;
    try {
      const descriptor = openSync(draft, 'w', 0o600);
      writeSync(descriptor, `${JSON.stringify(newKeys(), null, 2)}\n`);
      fsyncSync(descriptor);
      closeSync(descriptor);
      linkSync(draft, file);
    } catch (error) {
      if (!existsSync(file))
        throw new StartError(`HOOKWELL_DATA_DIR: cannot write ${file} (${describeError(error)}).`);
    } finally {
      rmSync(draft, { force: true });
    }
  }
  return readGeneratedKeys(dataDir) as GeneratedKeys;
}
