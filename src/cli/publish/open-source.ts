import { open } from 'node:fs/promises';
import type { Readable } from 'node:stream';
import { describeError } from '../../model/fault.js';
import { CommandError } from '../failure.js';

export interface Source {
  name: string;
  stream: Readable;
  /** Null for a pipe. */
  size: number | null;
  bytesRead: () => number;
}

export async function openSource(file: string): Promise<Source> {
  if (file === '-') {
    const { stdin } = process;
    if (stdin.isTTY) throw new CommandError('Name a file, or pipe JSON to standard input.');
    return { name: 'standard input', stream: stdin, size: null, bytesRead: () => stdin.bytesRead };
  }
  const handle = await open(file).catch((error: unknown) => {
    throw new CommandError(`Cannot read ${file}: ${describeError(error)}.`);
  });
  const stats = await handle.stat();
  if (stats.isDirectory()) {
    await handle.close();
    throw new CommandError(`${file} is a folder. Name a file.`);
  }
  const stream = handle.createReadStream({ highWaterMark: 2 ** 20 });
  return { name: file, stream, size: stats.isFile() ? stats.size : null, bytesRead: () => stream.bytesRead };
}
