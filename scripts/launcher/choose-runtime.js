import { canInstallDebianPackages, installDebianPackage } from './debian-package.js';
import { dockerAnswers } from './docker.js';
import { findExecutable } from './find-executable.js';

const thisMachine = { findExecutable, dockerAnswers, canInstallDebianPackages, installDebianPackage };

/**
 * Decides how a server runs: 'installed' or 'docker'. It blocks on purpose, so that two servers that
 * start together never run apt at once.
 */
export function chooseRuntime(server, machine = thisMachine) {
  const isInstalled = () => server.executables.every((name) => machine.findExecutable(name));
  if (isInstalled()) return 'installed';
  if (machine.dockerAnswers()) return 'docker';
  if (machine.canInstallDebianPackages()) machine.installDebianPackage(server);
  if (isInstalled()) return 'installed';
  throw new Error(
    [
      `${server.name} is needed (${server.executables.join(', ')}) and was not found. Do one of these:`,
      `  - install it: \`apt-get install ${server.debianPackage}\` or \`brew install ${server.brewFormula}\``,
      '  - start a Docker engine',
      `  - for tests, name a running server in ${server.variables.join(' and ')}`,
    ].join('\n'),
  );
}
