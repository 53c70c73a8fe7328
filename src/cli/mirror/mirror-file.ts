import { createHash } from 'node:crypto';
import { createReadStream, existsSync } from 'node:fs';
import { access, constants, readFile, realpath, stat } from 'node:fs/promises';
import { dirname } from 'node:path';
import { describeError } from '../../model/fault.js';
import { removeLeftovers, replaceFile } from '../../receiver/sync/replace-file.js';
import { CommandError } from '../failure.js';
import { EntityLines } from './entity-lines.js';

/** A cursor for each content that the file may have, by the content's SHA-256. */
type Cursors = Record<string, string | null>;

/**
 * A mirror on disk. Two files cannot be replaced at once, so `<file>.state` goes first and names both the old
 * content and the new: a crash at any point leaves a file with a cursor that fits it. A file that matches
 * neither was changed by somebody else, and is never parsed.
 */
export class MirrorFile {
  readonly lines = new EntityLines();
  cursor: string | null = null;
  private written: { revision: number; hash: string; cursor: string | null; stamp: string } | null = null;

  private constructor(
    private readonly path: string,
    private readonly source: string,
  ) {}

  /** `source` names the gateway and the tenant. A mirror of another source is not continued. */
  static async open(path: string, source: string, note: (text: string) => void): Promise<MirrorFile> {
    // Through a symbolic link, the file that it points at is the one to replace.
    const file = new MirrorFile(await realpath(path).catch(() => path), source);
    const isUsable = await file.restore().catch(cannotWrite(path));
    if (!isUsable) note(`${path} is not as this mirror left it. Making a new copy, which will replace it.`);
    return file;
  }

  /** Brings the disk up to date. Returns whether the file had to be written. */
  async flush(): Promise<boolean> {
    const { path, lines, cursor, written } = this;
    const isCurrent = written?.revision === lines.revision && written.stamp === (await stampOf(path));
    if (isCurrent && written.cursor === cursor) return false;

    const hash = isCurrent ? written.hash : await hashOf(lines.chunks());
    const cursors: Cursors = { ...(written && { [written.hash]: written.cursor }), [hash]: cursor };
    await replaceFile(`${path}.state`, `${JSON.stringify({ source: this.source, cursors })}\n`).catch(
      cannotWrite(path),
    );
    if (!isCurrent) await replaceFile(path, lines.chunks()).catch(cannotWrite(path));
    this.written = { revision: lines.revision, hash, cursor, stamp: await stampOf(path) };
    return !isCurrent;
  }

  /** Returns false if the file has content that cannot be continued. */
  private async restore(): Promise<boolean> {
    const { path, lines } = this;
    if (path === '') throw new Error('--out is empty');
    await access(dirname(path), constants.W_OK);
    const stats = await stat(path).catch(() => null);
    if (stats && !stats.isFile()) throw new Error('it is not a regular file');
    await Promise.all([path, `${path}.state`].map(removeLeftovers));
    if (!stats) return true;
    if (stats.size > 0 && !existsSync(`${path}.state`))
      throw new Error(
        'it has content, and no .state file shows it to be a mirror. Delete it, or choose another',
      );

    const stamp = await stampOf(path);
    const hash = await hashOf(createReadStream(path));
    const cursor = (await readCursors(`${path}.state`, this.source))[hash];
    if (typeof cursor !== 'string') return stats.size === 0;
    await lines.restore(createReadStream(path));
    this.cursor = cursor;
    this.written = { revision: lines.revision, hash, cursor, stamp };
    return true;
  }
}

/** Damaged state costs only a new copy. */
async function readCursors(path: string, source: string): Promise<Cursors> {
  try {
    const state = JSON.parse(await readFile(path, 'utf8')) as { source: string; cursors: Cursors };
    return state.source === source ? { ...state.cursors } : {};
  } catch {
    return {};
  }
}

async function hashOf(chunks: Iterable<Buffer> | AsyncIterable<Buffer>): Promise<string> {
  const hash = createHash('sha256');
  for await (const chunk of chunks) hash.update(chunk);
  return hash.digest('hex');
}

/** Changes when the file is edited, replaced or deleted. */
async function stampOf(path: string): Promise<string> {
  const stats = await stat(path).catch(() => null);
  return stats ? `${stats.ino} ${stats.size} ${stats.mtimeMs}` : '';
}

function cannotWrite(path: string): (error: unknown) => never {
  return (error) => {
    throw new CommandError(`Cannot write ${path}: ${describeError(error)}.`);
  };
}
