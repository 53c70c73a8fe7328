import { expect, jest, test } from '@jest/globals';
import { chooseRuntime } from '../../scripts/launcher/choose-runtime.js';
import { MARIADB } from '../../scripts/launcher/mariadb.js';
import { provideTestServers } from '../../scripts/launcher/test-servers.js';

function machineWith({ binaries = false, docker = false, apt = false, aptSucceeds = true }) {
  const installedPackages = [];
  return {
    installedPackages,
    findExecutable: () => binaries || (aptSucceeds && installedPackages.length > 0),
    dockerAnswers: () => docker,
    canInstallDebianPackages: () => apt,
    installDebianPackage: (server) => installedPackages.push(server.debianPackage),
  };
}

test.each([
  [{ binaries: true, docker: true, apt: true }, 'installed', []],
  [{ docker: true, apt: true }, 'docker', []],
  [{ apt: true }, 'installed', ['mariadb-server']],
])('a machine with %j runs the server: %s', (features, runtime, installedPackages) => {
  const machine = machineWith(features);
  expect(chooseRuntime(MARIADB, machine)).toBe(runtime);
  expect(machine.installedPackages).toEqual(installedPackages);
});

test.each([{}, { apt: true, aptSucceeds: false }])(
  'a machine with %j is told what to install',
  (features) => {
    expect(() => chooseRuntime(MARIADB, machineWith(features))).toThrow('apt-get install mariadb-server');
  },
);

test('servers named in the environment are used, and none is started', async () => {
  const env = {
    HOOKWELL_TEST_DATABASE_URL: 'mysql://database.invalid/',
    HOOKWELL_TEST_AMQP_URL: 'amqp://broker.invalid',
    HOOKWELL_TEST_MANAGEMENT_URL: 'http://broker.invalid',
  };
  jest.spyOn(console, 'error').mockImplementation(() => {});
  const cleanups = [];
  expect(await provideTestServers({ defer: (cleanup) => cleanups.push(cleanup) }, env)).toEqual(env);
  expect(cleanups).toEqual([]);
});

test('a broker without its management URL is refused', async () => {
  const providing = provideTestServers({}, { HOOKWELL_TEST_AMQP_URL: 'amqp://broker.invalid' });
  await expect(providing).rejects.toThrow('HOOKWELL_TEST_MANAGEMENT_URL');
});
