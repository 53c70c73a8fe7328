import { getEntity } from './entity.route.js';
import { redeliverFailed } from './redeliver.route.js';
import { streamResync } from './resync.route.js';
import type { RestRoute } from './route.js';
import { getSigningKeys, getWellKnownSigningKeys } from './signing-keys.route.js';
import {
  createWebhook,
  deleteWebhook,
  getWebhook,
  listWebhooks,
  replaceWebhook,
} from './webhooks/webhooks.route.js';

/** The first path that fits a request is its path, so `/webhooks/redeliver` comes before `/webhooks/{id}`. */
export const REST_ROUTES: readonly RestRoute[] = [
  createWebhook,
  listWebhooks,
  redeliverFailed,
  getWebhook,
  replaceWebhook,
  deleteWebhook,
  getSigningKeys,
  getWellKnownSigningKeys,
  getEntity,
  streamResync,
];
