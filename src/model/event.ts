export const CHANGES = ['CREATE', 'UPDATE', 'DELETE', 'CUSTOM'] as const;
export type Change = (typeof CHANGES)[number];

export interface EntityChange {
  type: string;
  id: string;
  change: Change;
  /** Null when the event left the entity's state alone: a CUSTOM change, or a late event. */
  version: string | null;
}

export interface Actor {
  id?: string | null;
  type?: string | null;
  source?: string | null;
  integrationId?: string | null;
}

/** JSON stays text from publish to the wire, so that no number is rounded and no key is moved. */
export interface StoredEvent {
  id: string;
  tenant: string;
  type: string;
  occurredAt: number;
  entity: EntityChange | null;
  dataJson: string | null;
  previousAttributesJson: string | null;
  /** Parent type to parent id. */
  parents: Record<string, string> | null;
  actor: Actor | null;
}

/** The part of an event that decides who may see it. */
export interface EventScope {
  tenant: string;
  eventType: string;
  entityType: string | null;
}

export function scopeOf(event: Pick<StoredEvent, 'tenant' | 'type' | 'entity'>): EventScope {
  return { tenant: event.tenant, eventType: event.type, entityType: event.entity?.type ?? null };
}
