import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { text } from 'node:stream/consumers';
import { expect, test } from '@jest/globals';
import { projectRoot } from '../../scripts/launcher/project.js';

/**
 * Runs `body` as a launcher's main function. Everything it starts inherits its output, so `output`
 * resolves only once every one of those processes has ended.
 */
function launch(body) {
  const script = `
    import { runLauncher } from './scripts/launcher/run-launcher.js';
    import { runProcessGroup } from './scripts/launcher/process-group.js';
    await runLauncher(async ({ signal, defer }) => {
      defer(async () => console.log('servers stopped'));
      defer(async () => console.log('gateway stopped'));
      ${body}
    });`;
  const child = spawn(process.execPath, ['--input-type=module', '--eval', script], { cwd: projectRoot });
  return { child, output: text(child.stdout), exitCode: once(child, 'exit').then(([code]) => code) };
}

// The background sleep outlasts the test's time limit unless the launcher ends it.
const runWithGrandchild = (then) => `return runProcessGroup('sh', ['-c', 'sleep 90 & ${then}'], { signal });`;
const CLEANED_UP = 'gateway stopped\nservers stopped\n';

test("the launcher exits with its command's code, and ends what the command left behind", async () => {
  const { output, exitCode } = launch(runWithGrandchild('exit 3'));
  expect(await exitCode).toBe(3);
  expect(await output).toBe(CLEANED_UP);
});

test('a failure still cleans up', async () => {
  const { output, exitCode } = launch(`throw new Error('no server');`);
  expect(await exitCode).toBe(1);
  expect(await output).toBe(CLEANED_UP);
});

test.each([
  ['SIGINT', 130, CLEANED_UP],
  ['SIGTERM', 143, CLEANED_UP],
  ['SIGKILL', null, ''],
])('%s leaves no process running', async (signal, expectedCode, expectedOutput) => {
  const { child, output, exitCode } = launch(
    `setImmediate(() => console.error('started')); ${runWithGrandchild('wait')}`,
  );
  await once(child.stderr, 'data');
  child.kill(signal);
  expect(await exitCode).toBe(expectedCode);
  expect(await output).toBe(expectedOutput);
});
