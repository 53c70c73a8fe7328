import { expect, test } from '@jest/globals';
import { provideChromium } from '../../scripts/launcher/chromium.js';

function machineWith({ files = [] as string[], apt = false }) {
  return {
    existsSync: (path: string) => files.includes(path),
    findExecutable: (name: string) => files.find((path) => path === `/bin/${name}`),
    canInstallDebianPackages: () => apt,
    installDebianPackage: ({ debianPackage }) => files.push(`/bin/${debianPackage}`),
  };
}

test.each([
  [{ HOOKWELL_TEST_CHROMIUM: '/opt/chrome' }, { files: ['/bin/chromium', '/opt/chrome'] }, '/opt/chrome'],
  [{}, { files: ['/bin/google-chrome'], apt: true }, '/bin/google-chrome'],
  [{}, { apt: true }, '/bin/chromium'],
])('with %j on a machine with %j, the browser is %s', (env, features, path) => {
  expect(provideChromium(env, machineWith(features))).toBe(path);
});

test.each([
  [{}, 'apt-get install chromium'],
  [
    { HOOKWELL_TEST_CHROMIUM: '/opt/chrome' },
    'HOOKWELL_TEST_CHROMIUM names /opt/chrome, which does not exist',
  ],
])('with %j and no browser, the error says what to do', (env, message) => {
  expect(() => provideChromium(env, machineWith({}))).toThrow(message);
});
