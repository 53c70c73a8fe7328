import { open, readdir, rename, rm, stat, writeFile } from 'node:fs/promises';
import { basename, dirname, join } from 'node:path';

/** A reader sees the old content or the new, also after a crash. The file keeps its permissions. */
export async function replaceFile(path: string, content: string | Iterable<Uint8Array>): Promise<void> {
  const temporary = `${path}.${process.pid}.tmp`;
  const previous = await stat(path).catch(() => null);
  try {
    const file = await open(temporary, 'w', previous?.mode);
    try {
      await writeFile(file, content);
      if (previous) await file.chmod(previous.mode);
      await file.sync();
    } finally {
      await file.close();
    }
    await rename(temporary, path);
  } catch (error) {
    await rm(temporary, { force: true });
    throw error;
  }
}

/** Removes what a process left behind that was killed in the middle of `replaceFile`. */
export async function removeLeftovers(path: string): Promise<void> {
  for (const name of await readdir(dirname(path))) {
    const isLeftover = /^(.*)\.\d+\.tmp$/s.exec(name)?.[1] === basename(path);
    if (isLeftover) await rm(join(dirname(path), name), { force: true });
  }
}
