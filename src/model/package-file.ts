import { fileURLToPath } from 'node:url';

/** The path of a file that the package ships. This module lies two folders deep both here and in `dist/cli/`. */
export function packageFile(relativePath: string): string {
  return fileURLToPath(new URL(`../../${relativePath}`, import.meta.url));
}
