import { ID, ObjectType } from 'type-graphql';
import type { AuditActorKind } from '../../../model/audit.js';
import { OptionalField, RequiredField } from '../common/decorators.js';
import { enumOf } from '../common/enums.js';
import { connectionOf } from '../common/page.type.js';
import { DateTime } from '../common/scalars.js';

export const AuditActorKindEnum = enumOf<AuditActorKind>(
  'AuditActorKind',
  'How the one who acted was known.',
  {
    ADMIN: 'By an admin key.',
    PUBLISHER: 'By a publisher key.',
    INTEGRATION: "By an integration's key.",
    CERTIFICATE: 'By a client certificate.',
    PORTAL: 'By a portal link.',
    GATEWAY: 'The gateway acted by itself.',
  },
);

@ObjectType('AuditEntry', { description: 'Who did what. It holds no secret, header value or URL.' })
export class AuditEntryType {
  @RequiredField(() => ID, 'Its id.') id!: string;
  @RequiredField(() => DateTime, 'When.') occurredAt!: number;
  @RequiredField(() => AuditActorKindEnum, 'How the actor was known.') actorKind!: AuditActorKind;
  @OptionalField(
    () => ID,
    'The key, certificate or portal link. Null for the gateway and for HOOKWELL_ADMIN_KEY.',
  )
  actorId?: string | null;
  @RequiredField(() => String, 'The name of the mutation.') action!: string;
  @RequiredField(() => String, 'The id, code or name of what it concerned.') subject!: string;
  @OptionalField(() => ID, 'The integration that it concerned.') integrationId?: string | null;
  @OptionalField(() => String, 'For people.') detail?: string | null;
}

export const AuditEntryConnection = connectionOf('AuditEntry', AuditEntryType);
