import { type Caller, STAGES } from '../model/access.js';
import { newId } from '../model/ids.js';
import { checkLabel } from '../model/names.js';
import type { Promotion } from '../model/promotion.js';
import { type Outcome, refuse, under } from '../model/user-error.js';
import type { Runtime } from '../runtime.js';
import { pendingPromotions } from '../store/promotions.js';
import { conflictsWith } from '../subscriptions/settings/conflicts.js';
import { draftForNextStage, type NextStageDraft, type Wish } from './draft-next-stage.js';
import type { PlannedCredentials } from './planned-credentials.js';

export interface PromotionInput {
  integrationId?: string | null;
  subscriptions: readonly (Wish & { webhookSubscriptionId: string })[];
  note?: string | null;
}

const INTEGRATION_FIELD = ['input', 'integrationId'];

export async function requestPromotion(
  runtime: Runtime,
  caller: Caller,
  input: PromotionInput,
): Promise<Outcome<{ promotion: Promotion }>> {
  const { directory, vault, clock } = runtime;
  const { integration, userErrors } = directory.view.integrationFor(
    caller,
    input.integrationId,
    INTEGRATION_FIELD,
  );
  if (!integration) return { userErrors };
  const toStage = STAGES[STAGES.indexOf(integration.stage) + 1];
  if (!toStage)
    return refuse(
      'INVALID',
      INTEGRATION_FIELD,
      'This integration is in production, which is the last stage.',
    );
  userErrors.push(...checkLabel(input.note, ['input', 'note']));
  if (userErrors.length > 0) return { userErrors };

  const drafts: NextStageDraft[] = [];
  for (const [index, wish] of input.subscriptions.entries()) {
    const { draft, userErrors } = await draftBeside(drafts, runtime, integration.id, wish);
    if (!draft) return { userErrors: under(['input', 'subscriptions', index], userErrors) };
    drafts.push(draft);
  }

  const grants = directory.view.grantsInForce(integration.id, clock());
  const promotion: Promotion = {
    id: newId(clock()),
    integrationId: integration.id,
    toStage,
    status: 'PENDING',
    plan: {
      eventTypes: [...new Set(grants.flatMap((grant) => grant.eventTypes))],
      entityTypes: [...new Set(grants.flatMap((grant) => grant.entityTypes))],
      subscriptions: drafts.map(({ settings }) => ({ sourceId: settings.promotedFromId!, settings })),
    },
    sealedCredentials: await vault.seal(
      drafts.map(({ credentials, basis }): PlannedCredentials => ({ credentials, basis })),
    ),
    note: input.note ?? null,
    decidedAt: null,
    decisionNote: null,
  };
  return directory.change(async (writer) => {
    if ((await pendingPromotions(writer.sql)).some(({ integrationId }) => integrationId === integration.id)) {
      const message = 'A promotion of this integration is pending. Wait for an admin to decide it.';
      return refuse('ALREADY_EXISTS', INTEGRATION_FIELD, message);
    }
    await writer.savePromotion(promotion);
    await writer.audit(caller, {
      action: 'promotionRequest',
      subject: promotion.id,
      integrationId: integration.id,
    });
    return { promotion, userErrors };
  });
}

async function draftBeside(
  earlier: readonly NextStageDraft[],
  runtime: Runtime,
  integrationId: string,
  { webhookSubscriptionId, ...wish }: PromotionInput['subscriptions'][number],
): Promise<Outcome<{ draft: NextStageDraft }>> {
  const field = ['webhookSubscriptionId'];
  const source = runtime.directory.view.subscriptions.get(webhookSubscriptionId);
  if (source?.integrationId !== integrationId || source.status === 'DELETED')
    return refuse('NOT_FOUND', field, 'The integration has no such subscription. Check the id.');
  const siblings = earlier.map(({ settings }) => settings);
  if (siblings.some(({ promotedFromId }) => promotedFromId === source.id))
    return refuse('INVALID', field, 'This subscription is named twice. Keep one.');

  const drafted = await draftForNextStage(runtime, source, wish);
  const conflicts = drafted.draft ? conflictsWith(drafted.draft.settings, siblings) : [];
  return conflicts.length > 0 ? { userErrors: conflicts } : drafted;
}
