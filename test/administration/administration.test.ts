import { describe } from '@jest/globals';
import { MODES } from '../support/backend.js';
import { movableClock, useGateway } from '../support/gateway.js';
import { describeCatalogue } from './catalogue.js';
import { describeGrantExpiry } from './grant-expiry.js';
import { describeManual } from './manual.js';
import { describeOperationalEvents } from './operational-events.js';
import { describePromotions } from './promotions.js';
import { describeRepeatedPromotions } from './repeated-promotions.js';

describe.each(MODES)('administration (%s)', (mode) => {
  const clock = movableClock();
  const env = { HOOKWELL_FAILED_CAPACITY: '10', HOOKWELL_MAX_SUBSCRIPTIONS: '3' };
  const gateway = useGateway(mode, { clock, env });
  describeOperationalEvents(gateway);
  describePromotions(gateway);
  describeRepeatedPromotions(gateway);
  describeCatalogue(gateway);
  describeManual(gateway);
  describeGrantExpiry(gateway, clock);
});
