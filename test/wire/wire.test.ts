import { describe } from '@jest/globals';
import { MODES } from '../support/backend.js';
import { useGateway } from '../support/gateway.js';
import { describeAuthentication } from './authentication.js';
import { describeProfiles } from './profiles.js';

/** No name exists, and no name server is asked. */
const resolve = () => Promise.reject(Object.assign(new Error('Unknown name'), { code: 'ENOTFOUND' }));

describe.each(MODES)('from publish to receiver (%s)', (mode) => {
  const gateway = useGateway(mode, { resolve });
  describeProfiles(gateway);
  describeAuthentication(gateway);
});
