import { createHash, type Hash } from 'node:crypto';
import { createReadStream } from 'node:fs';
import { type FileHandle, open, readFile, rename, writeFile } from 'node:fs/promises';
import { describeError } from '../../model/fault.js';
import { CommandError } from '../failure.js';
import { decodeText } from '../input/decode-text.js';

interface Checkpoint {
  tenant: string;
  cursor: string | null;
  /** The file's length when it held exactly the pages up to the cursor. */
  bytes: number;
  /** Of those bytes. In a file that an editor has saved again, the length would cut off good lines. */
  sha256: string;
  /** Whether a run may have left part of a page past `bytes`. If not, what lies there is somebody else's. */
  mayBeTorn: boolean;
}

/**
 * A file that grows by whole pages, with its checkpoint in `<file>.cursor`. A page is flushed before
 * the checkpoint moves, and after a crash what lies past the checkpoint is cut off, so no
 * line is missing, torn or repeated.
 */
export class ResumableFile {
  private constructor(
    private readonly path: string,
    private readonly handle: FileHandle,
    private checkpoint: Checkpoint,
    private readonly hash: Hash,
  ) {}

  static async open(path: string, tenant: string): Promise<ResumableFile> {
    const saved = await readCheckpoint(path);
    const checkpoint = saved ?? {
      tenant,
      cursor: null,
      bytes: 0,
      sha256: digestOf(createHash('sha256')),
      mayBeTorn: false,
    };
    const handle = await open(path, 'a').catch(cannotWrite(path));
    const file = new ResumableFile(path, handle, checkpoint, createHash('sha256'));
    const refusal = await file.check(tenant, saved !== null).catch(cannotWrite(path));
    if (refusal) {
      await handle.close();
      throw new CommandError(refusal);
    }
    await file.handle.truncate(checkpoint.bytes).catch(cannotWrite(path));
    await file.save({ ...checkpoint, tenant, mayBeTorn: true }).catch(cannotWrite(path));
    return file;
  }

  get cursor(): string | null {
    return this.checkpoint.cursor;
  }

  async append(lines: string[], cursor: string): Promise<void> {
    const page = Buffer.from(lines.map((line) => `${line}\n`).join(''));
    try {
      await this.handle.appendFile(page);
      await this.handle.datasync();
      const bytes = this.checkpoint.bytes + page.length;
      await this.save({ ...this.checkpoint, cursor, bytes, sha256: digestOf(this.hash.update(page)) });
    } catch (error) {
      cannotWrite(this.path)(error);
    }
  }

  async close(): Promise<void> {
    const { size } = await this.handle.stat();
    await this.handle.close();
    if (size === this.checkpoint.bytes)
      await this.save({ ...this.checkpoint, mayBeTorn: false }).catch(cannotWrite(this.path));
  }

  /** Why the file cannot be continued, or null. Reads what it holds into the hash. */
  private async check(tenant: string, hasCheckpoint: boolean): Promise<string | null> {
    const { path, checkpoint, hash } = this;
    const { size } = await this.handle.stat();
    if (!hasCheckpoint && size > 0)
      return `${path} exists, and has no ${path}.cursor to continue from. Choose another file.`;
    if (checkpoint.tenant !== tenant && checkpoint.cursor !== null)
      return `${path} holds another tenant. Choose another file.`;
    if (checkpoint.bytes > 0)
      for await (const chunk of createReadStream(path, { end: checkpoint.bytes - 1 }))
        hash.update(chunk as Buffer);
    if (digestOf(hash) === checkpoint.sha256 && (size === checkpoint.bytes || checkpoint.mayBeTorn))
      return null;
    return `${path} has been changed since it was written, if only in its encoding or line ends. ${startAfresh(path)}`;
  }

  private async save(checkpoint: Checkpoint): Promise<void> {
    await writeFile(`${this.path}.cursor.new`, `${JSON.stringify(checkpoint)}\n`, { flush: true });
    await rename(`${this.path}.cursor.new`, `${this.path}.cursor`);
    this.checkpoint = checkpoint;
  }
}

export function startAfresh(path: string): string {
  return `To start afresh, delete ${path} and ${path}.cursor.`;
}

async function readCheckpoint(path: string): Promise<Checkpoint | null> {
  try {
    let text = '';
    for await (const piece of decodeText([await readFile(`${path}.cursor`)])) text += piece;
    const checkpoint = JSON.parse(text) as Checkpoint;
    if (!Number.isSafeInteger(checkpoint.bytes) || typeof checkpoint.sha256 !== 'string')
      throw new Error('it is not from this command');
    return checkpoint;
  } catch (error) {
    if ((error as NodeJS.ErrnoException).code === 'ENOENT') return null;
    throw new CommandError(`Cannot read ${path}.cursor (${describeError(error)}). ${startAfresh(path)}`);
  }
}

function digestOf(hash: Hash): string {
  return hash.copy().digest('hex');
}

function cannotWrite(path: string): (error: unknown) => never {
  return (error) => {
    throw new CommandError(`Cannot write ${path}: ${describeError(error)}.`);
  };
}
