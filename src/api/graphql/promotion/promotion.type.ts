import { ArgsType, ID, InputType, ObjectType } from 'type-graphql';
import type { Stage } from '../../../model/access.js';
import type { PromotionStatus } from '../../../model/promotion.js';
import { OptionalField, RequiredField } from '../common/decorators.js';
import { enumOf } from '../common/enums.js';
import { PageArgs, connectionOf } from '../common/page.type.js';
import { Payload } from '../common/payload.type.js';
import { DateTime } from '../common/scalars.js';
import { IntegrationType } from '../integration/integration.type.js';
import { HeaderInput, OAuth1Input, OAuth2Input, TlsInput } from '../subscription/subscription.input.js';
import { StageEnum } from '../tenant/tenant.type.js';

export const PromotionStatusEnum = enumOf<PromotionStatus>('PromotionStatus', 'Where a promotion stands.', {
  PENDING: 'It waits for an admin.',
  APPROVED: 'It was carried out.',
  REJECTED: 'Nothing was changed.',
});

@ObjectType('SettingChange', { description: 'One setting that would change.' })
export class SettingChangeType {
  @RequiredField(() => String, "The setting's name.") field!: string;
  @OptionalField(() => String, 'Its value now, as JSON text. Null if unset.') from?: string | null;
  @OptionalField(() => String, 'Its value after approval, as JSON text. Null if unset.') to?: string | null;
}

@ObjectType('SubscriptionDifference', { description: 'What a promotion does to one subscription.' })
export class SubscriptionDifferenceType {
  @RequiredField(() => ID, 'The subscription at the lower stage.') sourceId!: string;
  @OptionalField(() => ID, 'The one that would be updated. Null if one would be created.') targetId?:
    string | null;
  @OptionalField(() => String, 'For people.') name?: string | null;
  @RequiredField(() => String, 'At the new stage.') url!: string;
  @RequiredField(() => [SettingChangeType], 'A credential that changes is listed, with its value hidden.')
  changes!: SettingChangeType[];
}

@ObjectType({ description: 'What approving would change at the next stage, as that is now.' })
export class PromotionDifference {
  @OptionalField(() => IntegrationType, 'Null if one would be created.')
  targetIntegration?: IntegrationType | null;
  @RequiredField(() => [String], 'The tenants that it is granted now.') tenants!: string[];
  @RequiredField(() => [String], 'Patterns that its grants would gain.') addedEventTypes!: string[];
  @RequiredField(() => [String], 'Patterns that its grants would gain.') addedEntityTypes!: string[];
  @RequiredField(() => [SubscriptionDifferenceType], 'One for each subscription in the request.')
  subscriptions!: SubscriptionDifferenceType[];
}

@ObjectType('Promotion', {
  description: "An integration's request to take its grants' types and its subscriptions to the next stage.",
})
export class PromotionType {
  @RequiredField(() => ID, 'Its id.') id!: string;
  @RequiredField(() => StageEnum, 'The next stage.') toStage!: Stage;
  @RequiredField(() => PromotionStatusEnum, 'Where it stands.') status!: PromotionStatus;
  @OptionalField(() => String, 'From the integration.') note?: string | null;
  @OptionalField(() => DateTime, 'When it was approved or rejected.') decidedAt?: number | null;
  @OptionalField(() => String, 'From the admin.') decisionNote?: string | null;
}

export const PromotionConnection = connectionOf('Promotion', PromotionType);

@ArgsType()
export class PromotionsArgs extends PageArgs {
  @OptionalField(() => ID, "An integration's key implies it.") integrationId?: string | null;
  @OptionalField(() => PromotionStatusEnum, 'Only those in this status.') status?: PromotionStatus | null;
}

@InputType({
  description: "A subscription's URL and credentials for the next stage. Those of this stage never cross.",
})
export class PromotedSubscriptionInput {
  @RequiredField(() => ID, 'The subscription at this stage.') webhookSubscriptionId!: string;
  @RequiredField(() => String, 'For the next stage.') url!: string;
  @OptionalField(() => String, 'Default: the one it already has there if the URL stays, else a new one.')
  secret?: string | null;
  @OptionalField(() => [HeaderInput], 'For the next stage.') headers?: HeaderInput[] | null;
  @OptionalField(() => OAuth1Input, 'For the next stage.') oauth1?: OAuth1Input | null;
  @OptionalField(() => OAuth2Input, 'For the next stage.') oauth2?: OAuth2Input | null;
  @OptionalField(() => TlsInput, 'For the next stage.') tls?: TlsInput | null;
}

@InputType({ description: 'A request for the next stage.' })
export class PromotionRequestInput {
  @OptionalField(() => ID, "An integration's key implies it; an admin names it.") integrationId?:
    string | null;
  @RequiredField(() => [PromotedSubscriptionInput], 'Those to take along.')
  subscriptions!: PromotedSubscriptionInput[];
  @OptionalField(() => String, 'For the admin.') note?: string | null;
}

@ObjectType({ description: 'The answer to a request or a rejection.' })
export class PromotionPayload extends Payload {
  @OptionalField(() => PromotionType, 'As it is now.') promotion?: PromotionType | null;
}

@ObjectType({ description: 'A subscription at the new stage.' })
export class PromotedSubscription {
  @RequiredField(() => ID, 'Its id there.') id!: string;
  @RequiredField(() => ID, 'The subscription at the lower stage.') sourceId!: string;
  @OptionalField(() => String, 'Shown once, if it is new.') secret?: string | null;
}

@ObjectType({ description: 'What an approval made.' })
export class PromotionApprovePayload extends Payload {
  @OptionalField(() => PromotionType, 'As it is now.') promotion?: PromotionType | null;
  @OptionalField(() => IntegrationType, 'At the new stage.') integration?: IntegrationType | null;
  @OptionalField(() => String, 'Its first key. Shown once, if the integration is new.') apiKey?:
    string | null;
  @RequiredField(() => [PromotedSubscription], 'At the new stage.') subscriptions!: PromotedSubscription[];
}
