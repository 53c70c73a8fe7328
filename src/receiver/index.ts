/** `hookwell/receiver`: verifies webhooks and keeps a copy in sync. It loads nothing of the server. */
export type { HandlerOptions, OnWebhook } from './handlers/answer-call.js';
export { fetchHandler } from './handlers/fetch-handler.js';
export { expressHandler, nodeHandler } from './handlers/node-handler.js';
export { ReceiverError, type ReceiverErrorCode } from './receiver-error.js';
export { fileCursor } from './sync/file-cursor.js';
export { SyncClient } from './sync/sync-client.js';
export type {
  CursorStore,
  EntityKey,
  EntityVersion,
  SyncedEntity,
  SyncOptions,
  SyncReport,
} from './sync/sync-options.js';
export type { Payloads, Profile } from './verify/payloads.js';
export { createVerifier, verify } from './verify/verify.js';
export type { IncomingCall, VerifyOptions, Webhook } from './verify/webhook.js';
