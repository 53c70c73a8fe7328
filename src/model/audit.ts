export const AUDIT_ACTOR_KINDS = [
  'ADMIN',
  'PUBLISHER',
  'INTEGRATION',
  'CERTIFICATE',
  'PORTAL',
  'GATEWAY',
] as const;
export type AuditActorKind = (typeof AUDIT_ACTOR_KINDS)[number];

/** What was done. It never holds a secret, a header's value or a URL. */
export interface AuditedAction {
  /** The mutation's name. */
  action: string;
  /** The id, code or name of what was changed. */
  subject: string;
  integrationId?: string | null;
  detail?: string | null;
}

export interface AuditEntry extends Required<AuditedAction> {
  id: string;
  actorKind: AuditActorKind;
  actorId: string | null;
}

/** Names the fields of an update, without their values. */
export function changedFields(input: object): string {
  const names = Object.entries(input).flatMap(([name, value]) => (value === undefined ? [] : [name]));
  return `Fields: ${names.join(', ') || 'none'}.`;
}
