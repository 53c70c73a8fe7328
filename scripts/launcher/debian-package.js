import { spawnSync } from 'node:child_process';
import { existsSync } from 'node:fs';
import { findExecutable } from './find-executable.js';

const isRoot = () => process.getuid() === 0;

export function canInstallDebianPackages() {
  return Boolean(findExecutable('apt-get') && (isRoot() || findExecutable('sudo')));
}

/** A failure shows in apt's own output; the caller checks for the executables afterwards. */
export function installDebianPackage({ name, debianPackage, systemdUnits = [] }) {
  console.error(`${name} is not installed.`);
  console.error(`Installing Debian's ${debianPackage} package${isRoot() ? '' : ' with sudo'}.`);

  const hasSystemd = existsSync('/run/systemd/system');
  const newUnits = hasSystemd ? systemdUnits.filter((unit) => !unitExists(unit)) : [];
  const apt = ['env', 'DEBIAN_FRONTEND=noninteractive', 'apt-get', '-qq', '-o', 'DPkg::Lock::Timeout=300'];
  const installed =
    runAsRoot([...apt, 'update']) &&
    runAsRoot([...apt, 'install', '--yes', '--no-install-recommends', debianPackage]);

  // Debian starts what it installs, RabbitMQ on every interface. Only the binaries are wanted.
  if (installed && newUnits.length > 0) runAsRoot(['systemctl', 'disable', '--now', ...newUnits]);
}

function unitExists(unit) {
  return spawnSync('systemctl', ['cat', unit]).status === 0;
}

function runAsRoot(commandLine) {
  const sudo = process.stdin.isTTY ? ['sudo'] : ['sudo', '--non-interactive'];
  const [command, ...args] = isRoot() ? commandLine : [...sudo, ...commandLine];
  return spawnSync(command, args, { stdio: 'inherit' }).status === 0;
}
