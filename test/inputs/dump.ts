import { execFileSync } from 'node:child_process';
import type { Backend } from '../support/backend.js';

/** Every row, or for SQLite every byte of its files. */
export async function dump({ mode, sql, dataDir }: Backend): Promise<string> {
  if (mode === 'embedded') {
    // In another process: closing the files in this one would release the gateway's locks on them.
    const files = ['hookwell.sqlite-wal', 'hookwell.sqlite'];
    return execFileSync('cat', files, { cwd: dataDir, encoding: 'latin1', maxBuffer: Infinity });
  }
  const tables = (await sql('SHOW TABLES')).flatMap(Object.values);
  return JSON.stringify(await Promise.all(tables.map((table: string) => sql(`SELECT * FROM ${table}`))));
}
