type Change = 'CREATE' | 'UPDATE' | 'DELETE' | 'CUSTOM';

/** The body of a call in each profile. */
export interface Payloads {
  STANDARD: {
    type: string;
    timestamp: string;
    tenant: string;
    entity?: { type: string; id: string; change: Change; version?: string | null };
    data?: unknown;
    previousAttributes?: unknown;
  };
  /** One more member, named after the entity's type, holds `{id, _links}`. */
  ORTEC: { id: string; created: string; name: string; [entityType: string]: unknown };
  OTESSE: {
    id: string;
    type: string;
    timestamp: string;
    orgId?: string;
    data: unknown;
    metadata?: { actorId: string | null; actorType: string | null; source: string | null };
    test?: true;
  };
  OFFICERND: {
    event: string;
    eventType: string;
    data: { object: unknown; previousAttributes?: unknown; [parentType: string]: unknown };
    createdAt: string;
  };
  ONS: {
    customerCode: string;
    modelType: string;
    eventType: Change | 'NOP';
    id: number | string;
    timestamp: string;
    amountOfRetries: number;
  };
  PLAIN_HMAC: { Timestamp: string; UniqueId: string; Event: string; Data: unknown };
}

export type Profile = keyof Payloads;
