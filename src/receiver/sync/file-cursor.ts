import { readFile } from 'node:fs/promises';
import { removeLeftovers, replaceFile } from './replace-file.js';
import type { CursorStore } from './sync-options.js';

/** Keeps the cursor in a file, whose folder must exist. */
export function fileCursor(path: string): CursorStore {
  return {
    load: async () => {
      await removeLeftovers(path);
      return readFile(path, 'utf8').catch((error: NodeJS.ErrnoException) => {
        if (error.code === 'ENOENT') return null;
        throw error;
      });
    },
    save: (cursor) => replaceFile(path, cursor),
  };
}
