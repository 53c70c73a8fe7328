import { createHash } from 'node:crypto';
import { existsSync, readdirSync, readFileSync, statSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { build, projectRoot } from '../launcher/project.js';

const STAMP = join(projectRoot, 'dist/.built-from');
const INPUT_FILES = ['package.json', 'package-lock.json', 'tsconfig.json', 'docs/profiles.md'];
const INPUT_FOLDERS = ['src', 'schema', 'scripts'];
/** An output, which the checks write again while other steps may be reading. */
const GENERATED = 'src/console/generated';

/** The last step of a build, so one that failed or was interrupted leaves no valid stamp. */
export function stampBuild() {
  writeFileSync(STAMP, digestOfInputs());
}

export async function buildIfStale(signal) {
  if (!existsSync(STAMP) || readFileSync(STAMP, 'utf8') !== digestOfInputs()) await build(signal);
}

function digestOfInputs() {
  const hash = createHash('sha256');
  for (const path of [...INPUT_FILES, ...INPUT_FOLDERS.flatMap(pathsUnder)].sort()) {
    if (path.startsWith(GENERATED)) continue;
    const file = join(projectRoot, path);
    if (statSync(file, { throwIfNoEntry: false })?.isFile())
      hash.update(`${path}\0`).update(readFileSync(file));
  }
  return hash.digest('hex');
}

function pathsUnder(folder) {
  const absolute = join(projectRoot, folder);
  return existsSync(absolute)
    ? readdirSync(absolute, { recursive: true }).map((path) => join(folder, path))
    : [];
}
