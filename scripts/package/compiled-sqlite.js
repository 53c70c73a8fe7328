import { execFileSync } from 'node:child_process';
import { existsSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { projectRoot } from '../launcher/project.js';

const MODULE = join(projectRoot, 'node_modules/better-sqlite3');
const BINARY = 'build/Release/better_sqlite3.node';

/**
 * Offers the checkout's SQLite binary to better-sqlite3's own installer as a local prebuild, which saves
 * compiling it again. The file's name holds version and platform, so a mismatch just goes unused.
 * Returns the variables for `npm install`.
 */
export function offerCompiledSqlite(folder) {
  if (!existsSync(join(MODULE, BINARY))) return {};
  const { version } = JSON.parse(readFileSync(join(MODULE, 'package.json')));
  const name = `better-sqlite3-v${version}-node-v${process.versions.modules}-${process.platform}-${process.arch}`;
  execFileSync('tar', ['-czf', join(folder, `${name}.tar.gz`), '-C', MODULE, BINARY]);
  return { npm_config_better_sqlite3_local_prebuilds: folder };
}
