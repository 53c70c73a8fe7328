import { Ctx, ID, Resolver } from 'type-graphql';
import { Fault } from '../../../model/fault.js';
import { acknowledgeResync } from '../../../recovery/acknowledge-resync.js';
import { type FailedStore, readFailedStore } from '../../../recovery/failed-store.js';
import { redeliver } from '../../../recovery/redeliver.js';
import { INTEGRATIONS, MutationFor, OptionalArg, QueryFor, RequiredArg } from '../common/decorators.js';
import type { Context } from '../context.js';
import {
  FailedStoreType,
  RedeliverInput,
  RedeliverPayload,
  ResyncAcknowledgePayload,
} from './failed-store.type.js';

const INTEGRATION_ID = OptionalArg(
  'integrationId',
  () => ID,
  "An integration's key implies it, here and everywhere; an admin names it.",
);

@Resolver()
export class FailedStoreResolver {
  @QueryFor(INTEGRATIONS, () => FailedStoreType, "An integration's failed store, and whether it must resync.")
  failedStore(
    @Ctx() { services, caller }: Context,
    @INTEGRATION_ID integrationId: string | null,
  ): Promise<FailedStore> {
    const { integration, userErrors } = services.directory.view.integrationFor(caller, integrationId, []);
    if (!integration) throw new Fault('BAD_USER_INPUT', userErrors[0]!.message);
    return readFailedStore(services, services.rules, integration.id);
  }

  @MutationFor(
    INTEGRATIONS,
    () => RedeliverPayload,
    'Queues failed deliveries again, from the start of the ladder and with the same ids. Answers at once, however many.',
  )
  async redeliver(
    @Ctx() { services, caller }: Context,
    @OptionalArg(
      'input',
      () => RedeliverInput,
      "No input is the same as `{}`: all of the calling integration's.",
    )
    input: RedeliverInput | null,
  ): Promise<RedeliverPayload> {
    return { count: 0, skippedCount: 0, ...(await redeliver(services, services.rules, caller, input ?? {})) };
  }

  @MutationFor(
    INTEGRATIONS,
    () => ResyncAcknowledgePayload,
    "Says that the receiver has applied a tenant's resync up to `cursor`. Clears only the losses that this cursor covers.",
  )
  resyncAcknowledge(
    @Ctx() { services, caller }: Context,
    @INTEGRATION_ID integrationId: string | null,
    @RequiredArg('tenant', () => String, "The tenant's code.") tenant: string,
    @RequiredArg('cursor', () => String, 'Of a page whose `hasMore` was false.') cursor: string,
  ): Promise<ResyncAcknowledgePayload> {
    return acknowledgeResync(services, services.rules, caller, { integrationId, tenant, cursor });
  }
}
