import { existsSync, readdirSync, readFileSync } from 'node:fs';
import { join, relative } from 'node:path';

const BELONGS = [
  /^(package\.json|README\.md|LICENSE|schema\/(hookwell\.graphql|openapi\.json))$/,
  /^dist\/cli\/[^/]*\.js$/,
  /^dist\/receiver\/.*\.(js|d\.ts)$/,
  /^dist\/(playground|console)\/(?!.*\.(map|ts)$)/,
];

/** The installed package holds all that its manifest points at, and nothing that does not run. */
export function checkContents(folder) {
  const files = readdirSync(folder, { recursive: true, withFileTypes: true })
    .filter((entry) => entry.isFile())
    .map((entry) => relative(folder, join(entry.parentPath, entry.name)))
    .filter((file) => !file.startsWith('node_modules/'));
  const strays = files.filter((file) => !BELONGS.some((pattern) => pattern.test(file)));
  if (strays.length > 0) throw new Error(`The package should not hold: ${strays.join(', ')}`);

  const { bin, exports } = JSON.parse(readFileSync(join(folder, 'package.json')));
  const missing = ['LICENSE', ...pathsIn({ bin, exports })].filter((file) => !existsSync(join(folder, file)));
  if (missing.length > 0) throw new Error(`The package lacks: ${missing.join(', ')}`);
}

function pathsIn(target) {
  return typeof target === 'string' ? [target] : Object.values(target).flatMap(pathsIn);
}
