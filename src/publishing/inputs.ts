import type { Actor, Change, StoredEvent } from '../model/event.js';

export interface DataInput {
  data?: unknown;
  dataJson?: string | null;
}

export interface EventInput extends DataInput {
  tenant: string;
  type: string;
  entity?: { type: string; id: string; change: Change; sourceVersion?: string | null } | null;
  previousAttributes?: unknown;
  parents?: unknown;
  actor?: Actor | null;
  occurredAt?: number | null;
  idempotencyKey?: string | null;
}

export interface EntityImportInput extends DataInput {
  tenant: string;
  type: string;
  id: string;
  sourceVersion?: string | null;
}

/** An event that has passed its checks, and has no id or position yet. */
export interface CheckedEvent extends Omit<StoredEvent, 'id' | 'occurredAt' | 'entity'> {
  entity: { type: string; id: string; change: Change; sourceVersion: string | null } | null;
  occurredAt: number | null;
  idempotency: { key: string; contentHash: string } | null;
  size: number;
}

export interface PublishedEvent {
  id: string;
  duplicate: boolean;
}

export interface PublishRules {
  /** Refuses types that are not in the catalogue. */
  strictCatalogue: boolean;
  loopLimit: number;
  loopWindowMs: number;
}
