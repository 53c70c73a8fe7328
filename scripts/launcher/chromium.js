import { existsSync } from 'node:fs';
import { canInstallDebianPackages, installDebianPackage } from './debian-package.js';
import { findExecutable } from './find-executable.js';

const VARIABLE = 'HOOKWELL_TEST_CHROMIUM';
const EXECUTABLES = ['chromium', 'chromium-browser', 'google-chrome'];
const MAC_APPLICATIONS = ['Chromium', 'Google Chrome'].map(
  (name) => `/Applications/${name}.app/Contents/MacOS/${name}`,
);

const thisMachine = { existsSync, findExecutable, canInstallDebianPackages, installDebianPackage };

/** The path of the browser for the console's tests, or undefined. */
export function findChromium(env = process.env, machine = thisMachine) {
  const named = env[VARIABLE];
  if (named && !machine.existsSync(named))
    throw new Error(`${VARIABLE} names ${named}, which does not exist. Give the executable's full path.`);
  return (
    named ||
    EXECUTABLES.map(machine.findExecutable).find(Boolean) ||
    MAC_APPLICATIONS.find(machine.existsSync)
  );
}

/** As `findChromium`, but installs Debian's package if there is none. It blocks while apt runs. */
export function provideChromium(env = process.env, machine = thisMachine) {
  if (!findChromium(env, machine) && machine.canInstallDebianPackages())
    machine.installDebianPackage({ name: 'Chromium', debianPackage: 'chromium' });
  const path = findChromium(env, machine);
  if (path) return path;
  throw new Error(
    [
      "Chromium is needed for the console's tests and was not found. Do one of these:",
      '  - install it: `apt-get install chromium` or `brew install --cask google-chrome`',
      `  - name the executable of a Chromium or Chrome in ${VARIABLE}`,
    ].join('\n'),
  );
}
