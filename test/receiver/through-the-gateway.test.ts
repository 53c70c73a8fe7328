import { expect, test } from '@jest/globals';
import { PROFILE_NAMES } from '../../src/model/subscription.js';
import { nodeHandler } from '../../src/receiver/index.js';
import { eventually } from '../support/wait.js';
import { numbered, serve, useSources } from './source.js';

const newSource = useSources('embedded');

test.each(PROFILE_NAMES)('a handler can be subscribed with %s, and gets its events', async (profile) => {
  const source = await newSource();
  const secret = profile === 'ORTEC' ? undefined : source.secret;
  const types = [];
  const url = await serve(
    nodeHandler({ profile, secret, gatewayUrl: source.url }, ({ type }) => types.push(type)),
  );
  await source.subscribe(url, { profile, secret, name: 'Copy', challenge: profile === 'STANDARD' });
  await source.put(numbered('invoice', 1));
  await eventually(() => expect(types).toEqual([profile === 'ONS' ? 'invoice.UPDATE' : 'invoice.updated']));
});
