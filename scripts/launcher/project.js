import { existsSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { runProcessGroup } from './process-group.js';

export const projectRoot = fileURLToPath(new URL('../..', import.meta.url));

export async function installMissingPackages(signal) {
  const { dependencies, devDependencies } = JSON.parse(readFileSync(join(projectRoot, 'package.json')));
  const modules = join(projectRoot, 'node_modules');
  const isInstalled = (name) => existsSync(join(modules, name, 'package.json'));
  if (Object.keys({ ...dependencies, ...devDependencies }).every(isInstalled)) return;

  console.error('Installing npm packages.');
  await npm([existsSync(modules) ? 'install' : 'ci', '--include=dev'], signal);
}

export async function build(signal) {
  console.error('Building.');
  await npm(['run', '--silent', 'build'], signal);
}

async function npm(args, signal) {
  const exitCode = await runProcessGroup('npm', args, { cwd: projectRoot, signal });
  if (exitCode !== 0) throw new Error(`\`npm ${args.join(' ')}\` failed.`);
}
