import { type FileHandle, open, readFile, rename, writeFile } from 'node:fs/promises';
import { describeError } from '../../model/fault.js';
import { CommandError } from '../failure.js';

interface Checkpoint {
  tenant: string;
  cursor: string | null;
  /** The file's length when it held exactly the pages up to the cursor. */
  bytes: number;
}

/**
 * A file that grows by whole pages, with its checkpoint in `<file>.cursor`. A page is flushed before
 * the checkpoint moves, and what lies past the checkpoint is cut off on opening, so after a crash no
 * line is missing, torn or repeated.
 */
export class ResumableFile {
  private constructor(
    private readonly path: string,
    private readonly handle: FileHandle,
    private checkpoint: Checkpoint,
  ) {}

  static async open(path: string, tenant: string): Promise<ResumableFile> {
    const saved = await readCheckpoint(path);
    const checkpoint = saved ?? { tenant, cursor: null, bytes: 0 };
    const file = new ResumableFile(path, await open(path, 'a').catch(cannotWrite(path)), checkpoint);
    const { size } = await file.handle.stat();
    const refusal =
      (!saved &&
        size > 0 &&
        `${path} exists, and has no ${path}.cursor to continue from. Choose another file.`) ||
      (checkpoint.tenant !== tenant &&
        checkpoint.cursor !== null &&
        `${path} holds another tenant. Choose another file.`) ||
      (size < checkpoint.bytes && `${path} is shorter than it was left. ${startAfresh(path)}`);
    if (refusal) {
      await file.close();
      throw new CommandError(refusal);
    }
    await file.handle.truncate(checkpoint.bytes).catch(cannotWrite(path));
    await file.save({ ...checkpoint, tenant }).catch(cannotWrite(path));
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
      await this.save({ ...this.checkpoint, cursor, bytes: this.checkpoint.bytes + page.length });
    } catch (error) {
      cannotWrite(this.path)(error);
    }
  }

  close(): Promise<void> {
    return this.handle.close();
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
    const checkpoint = JSON.parse(await readFile(`${path}.cursor`, 'utf8')) as Checkpoint;
    if (!Number.isSafeInteger(checkpoint.bytes)) throw new Error('it is not from this command');
    return checkpoint;
  } catch (error) {
    if ((error as NodeJS.ErrnoException).code === 'ENOENT') return null;
    throw new CommandError(`Cannot read ${path}.cursor (${describeError(error)}). ${startAfresh(path)}`);
  }
}

function cannotWrite(path: string): (error: unknown) => never {
  return (error) => {
    throw new CommandError(`Cannot write ${path}: ${describeError(error)}.`);
  };
}
