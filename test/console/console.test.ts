import { describe, jest } from '@jest/globals';
import { movableClock, useGateway } from '../support/gateway.js';
import { administrationTests } from './administration.js';
import { useBrowser } from './browser.js';
import { deliveryTests } from './deliveries.js';
import { pageTests } from './pages.js';
import { portalTests } from './portal.js';
import { subscriptionTests } from './subscriptions.js';

// A walk through every page is many short steps, each with a limit of its own.
jest.setTimeout(180_000);

// One file, so that the browser and the gateway start once. The console comes from dist/console.
const clock = movableClock();
const gateway = useGateway('embedded', { clock, env: { HOOKWELL_MANAGEMENT_URL: 'http://127.0.0.1:15672' } });
const open = useBrowser(gateway);

describe('pages', () => pageTests(gateway, open));
describe('subscriptions', () => subscriptionTests(gateway, open));
describe('deliveries', () => deliveryTests(gateway, open));
describe('administration', () => administrationTests(gateway, open));
describe('signing in', () => portalTests(gateway, open, clock));
