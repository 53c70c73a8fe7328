import { describe } from '@jest/globals';
import { MODES } from '../support/backend.js';
import { movableClock, useGateway } from '../support/gateway.js';
import { answers } from './answers.js';
import { destinations, resolve } from './destinations.js';
import { exactNumbers } from './exact-numbers.js';
import { oddArguments, oddText } from './odd-input.js';
import { secrets } from './secrets.js';
import { waitingDeliveries } from './waiting-deliveries.js';

// One file, so that the topics share the cost of starting a gateway.
describe.each(MODES)('on %s', (mode) => {
  const clock = movableClock();
  const gateway = useGateway(mode, {
    clock,
    resolve,
    env: { HOOKWELL_ALLOW_DESTINATIONS: '127.0.0.1/32', HOOKWELL_RATE_LIMIT: '100000' },
  });

  describe('exact numbers', () => exactNumbers(gateway));
  describe("a receiver's answer", () => answers(gateway, clock));
  describe('a marker string', () => secrets(gateway));
  describe('odd text', () => oddText(gateway));
  describe('while deliveries wait', () => waitingDeliveries(gateway));
  // MySQL's columns are the ones that refuse a length, a range or a character.
  if (mode === 'servers') describe('odd arguments', () => oddArguments(gateway));
  // Neither touches SQL, and the broker's ladder does not follow a moved clock.
  if (mode === 'embedded') describe('destinations and time', () => destinations(gateway, clock));
});
