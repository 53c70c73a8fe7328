// Installs the package in an empty folder and uses it there: check-package.js [tarball] [git]
import { mkdirSync, mkdtempSync, readdirSync, writeFileSync } from 'node:fs';
import { rm } from 'node:fs/promises';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { runProcessGroup } from './launcher/process-group.js';
import { installMissingPackages, projectRoot } from './launcher/project.js';
import { runLauncher } from './launcher/run-launcher.js';
import { checkContents } from './package/check-contents.js';
import { checkPages } from './package/check-pages.js';
import { offerCompiledSqlite } from './package/compiled-sqlite.js';

const SOURCES = {
  async tarball(scratch, options) {
    await run('npm', ['pack', '--silent', '--pack-destination', scratch], { ...options, cwd: projectRoot });
    return join(
      scratch,
      readdirSync(scratch).find((name) => name.endsWith('.tgz')),
    );
  },
  // The last commit, not the working tree.
  git: () => `git+${pathToFileURL(join(projectRoot, '.')).href}`,
};

await runLauncher(async ({ signal, defer }) => {
  const names = process.argv.length > 2 ? process.argv.slice(2) : Object.keys(SOURCES);
  if (!names.every((name) => Object.hasOwn(SOURCES, name))) {
    throw new Error('Usage: node scripts/check-package.js [tarball] [git]');
  }
  await installMissingPackages(signal);
  const scratch = mkdtempSync(join(tmpdir(), 'hookwell-package-'));
  defer(() => rm(scratch, { recursive: true, force: true }));
  const env = { ...newcomersEnvironment(), ...offerCompiledSqlite(scratch) };

  for (const name of names) {
    const cwd = join(scratch, name);
    mkdirSync(cwd);
    await checkInstallation(await SOURCES[name](scratch, { env, signal }), { cwd, env, signal });
    console.log(`The package works when installed from ${name === 'git' ? 'a git URL' : 'its tarball'}.`);
  }
  return 0;
});

async function checkInstallation(source, options) {
  writeFileSync(join(options.cwd, 'package.json'), '{ "private": true, "type": "module" }\n');
  await run(
    'npm',
    ['install', '--prefer-offline', '--no-audit', '--no-fund', '--loglevel=error', source],
    options,
  );
  checkContents(join(options.cwd, 'node_modules/hookwell'));
  await run('npx', ['--no', 'hookwell', 'demo'], options);
  await checkReceiverImport(options);
  await checkPages(options);
}

/** Under `strict`, an import without types fails to compile, and so does a declaration that is missing. */
async function checkReceiverImport(options) {
  writeFileSync(join(options.cwd, 'user.ts'), "export * from 'hookwell/receiver';\n");
  const modules = join(projectRoot, 'node_modules');
  const nodeTypes = ['--types', 'node', '--typeRoots', join(modules, '@types')];
  await run(
    join(modules, '.bin/tsc'),
    ['--strict', '--module', 'nodenext', ...nodeTypes, 'user.ts'],
    options,
  );
  await run(process.execPath, ['user.js'], options);
}

/** Without the caller's settings, and without what `npm run` says about this checkout. */
function newcomersEnvironment() {
  const isInherited = ([name]) =>
    !/^(HOOKWELL_|npm_(package|lifecycle)_|npm_config_local_prefix$)/.test(name);
  return Object.fromEntries(Object.entries(process.env).filter(isInherited));
}

async function run(command, args, options) {
  const exitCode = await runProcessGroup(command, args, options);
  if (exitCode !== 0) throw new Error(`\`${command} ${args.join(' ')}\` ended with code ${exitCode}.`);
}
