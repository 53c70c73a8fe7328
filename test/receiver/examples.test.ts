import { readFileSync } from 'node:fs';
import { expect, test } from '@jest/globals';
import { build } from 'esbuild';
import { eventually } from '../support/wait.js';
import { startProgram } from './programs.js';
import { useSources } from './source.js';

const newSource = useSources('embedded');

test.each(['webhooks', 'polling alone'])('the synced receiver follows the producer by %s', async (way) => {
  const source = await newSource();
  const env = { HOOKWELL_URL: source.url, TENANT: source.tenant };
  const receiver = startProgram(['examples/synced-receiver.js'], {
    ...env,
    HOOKWELL_KEY: source.key,
    ...(way === 'webhooks' && { WEBHOOK_SECRET: source.secret, PORT: '0' }),
  });
  const printedCopy = () => JSON.parse(receiver.stdout.trim().split('\n').at(-1));
  if (way === 'webhooks')
    await source.subscribe(await eventually(() => /http:\S+(?=\n)/.exec(receiver.stdout)[0]));
  // Once this shows, the first copy is over, and the rest has to come the way that is being tested.
  await source.put([{ type: 'invoice', id: '1', dataJson: '0' }]);
  await eventually(() => expect(printedCopy()).toEqual([{ id: '1', data: 0 }]));

  const producer = startProgram(['examples/producer.js'], { ...env, HOOKWELL_KEY: source.adminKey });
  expect([await producer.exited, producer.stderr]).toEqual([0, '']);
  await eventually(() =>
    expect(printedCopy()).toEqual([
      { id: '1', data: { total: 120, paid: true } },
      { id: '3', data: { total: 80, paid: false } },
    ]),
  );
  expect(receiver.stderr).toBe('');
});

test('hookwell/receiver loads only its own files and jose', async () => {
  const entry = JSON.parse(readFileSync('package.json', 'utf8')).exports['./receiver'].default;
  const { metafile } = await build({
    entryPoints: [entry],
    bundle: true,
    platform: 'node',
    write: false,
    metafile: true,
  });
  const folders = Object.keys(metafile.inputs).map((path) => path.split('/', 2).join('/'));
  expect(new Set(folders)).toEqual(new Set(['dist/receiver', 'node_modules/jose']));
});
