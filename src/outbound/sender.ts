import type { AttemptResult } from '../model/attempt.js';
import type { StoredEvent } from '../model/event.js';
import { type UserError, userError } from '../model/user-error.js';
import type { Call } from '../profiles/profile.js';
import { ConnectionPool } from './connection-pool.js';
import { Endpoint } from './endpoint.js';
import { excerptOf } from './excerpt.js';
import { failureOf } from './failure-of.js';
import { readRetryAfter } from './retry-after.js';
import type { SenderDependencies } from './sender-dependencies.js';
import type { Target } from './target.js';
import { testCall } from './test-call.js';
import { verifyEndpoint } from './verify-endpoint.js';

export type { SenderDependencies, Target };

export interface Message {
  event: StoredEvent;
  deliveryId: string;
  earlierAttempts: number;
}

export interface SendResult extends AttemptResult {
  /** Uncapped. Null if the header is absent or unreadable. */
  retryAfterSeconds: number | null;
}

/**
 * Makes the calls to receivers. Whatever goes wrong on the far side is a result. Only the gateway's own faults
 * reject, such as a signing key that cannot be loaded, and then no call has been made.
 */
export class Sender {
  private readonly pool = new ConnectionPool();
  private readonly endpoints = new WeakMap<Target, Endpoint>();

  constructor(readonly deps: SenderDependencies) {}

  async send(target: Target, { event, deliveryId, earlierAttempts }: Message): Promise<SendResult> {
    const endpoint = this.endpointOf(target);
    const call = {
      recipient: endpoint.recipient,
      event,
      deliveryId,
      earlierAttempts,
      now: this.deps.clock(),
    };
    return await this.attempt(endpoint, call, endpoint.profile.body(call));
  }

  async sendTest(target: Target, tenant: string): Promise<SendResult> {
    const endpoint = this.endpointOf(target);
    const { call, body } = testCall(endpoint, tenant, this.deps.clock());
    return await this.attempt(endpoint, call, body);
  }

  /** Makes no call unless the profile or the subscription asks for an endpoint check. */
  async verifyEndpoint(target: Target, tenant: string): Promise<UserError[]> {
    const failure = await verifyEndpoint(this.endpointOf(target), tenant, this.deps.clock);
    return failure === null ? [] : [userError('VERIFICATION_FAILED', ['url'], failure)];
  }

  /** Closes the idle connections. A call in flight runs to its end, and then closes its own. */
  close(): Promise<void> {
    this.pool.close();
    return Promise.resolve();
  }

  private async attempt(endpoint: Endpoint, call: Call, body: string): Promise<SendResult> {
    const start = performance.now();
    const called = await endpoint.call(call, body);
    const answer = called.reply.status === null ? null : called.reply;
    const error = failureOf(called, endpoint);
    return {
      startedAt: call.now,
      durationMs: Math.round(performance.now() - start),
      succeeded: error === null,
      responseStatus: called.reply.status,
      responseBody: answer && excerptOf(answer.body, called.confidential),
      error,
      retryAfterSeconds: readRetryAfter(answer?.headers['retry-after'], this.deps.clock()),
    };
  }

  private endpointOf(target: Target): Endpoint {
    let endpoint = this.endpoints.get(target);
    if (!endpoint) {
      endpoint = new Endpoint(target, this.pool, this.deps);
      this.endpoints.set(target, endpoint);
    }
    return endpoint;
  }
}
