import { describe } from '@jest/globals';
import { MODES } from '../support/backend.js';
import { useGateway } from '../support/gateway.js';
import { describeEntities } from './entities.js';
import { describeWebhooks } from './webhooks.js';

describe.each(MODES)('REST (%s)', (mode) => {
  const gateway = useGateway(mode);
  describeWebhooks(gateway);
  describeEntities(gateway);
});
