import { Column, Entity, Index, PrimaryColumn } from 'typeorm';
import type { Delivery, State } from '../../model/delivery.js';
import { COUNTER, INTEGER, NAME, optional, SHA256_HEX, TEXT_LINE, TIME, UUID } from './columns.js';

/** The indexes on `retryAt` and `failedAt` cost little: both stay null when the first attempt succeeds. */
@Entity('deliveries')
@Index('deliveries_by_state', ['state', 'id'])
@Index('deliveries_by_subscription', ['state', 'subscriptionId', 'id', 'tenant'])
@Index('deliveries_by_integration', ['state', 'integrationId', 'id'])
@Index('deliveries_by_event', ['eventId'])
@Index('deliveries_by_retry', ['retryAt'])
@Index('deliveries_by_failure', ['integrationId', 'failedAt', 'id'])
export class DeliveryRow implements Delivery {
  @PrimaryColumn(UUID) id!: string;
  @Column(UUID) eventId!: string;
  @Column(UUID) subscriptionId!: string;
  @Column(UUID) integrationId!: string;
  @Column(NAME) tenant!: string;
  @Column(NAME) eventType!: string;
  @Column(optional(NAME)) entityType!: string | null;
  @Column(optional(SHA256_HEX)) entityKey!: string | null;
  @Column(COUNTER) position!: number;
  /** Of the event in bytes, so that a claim can be bounded before events are read. */
  @Column(INTEGER) size!: number;
  @Column(INTEGER) state!: State;
  @Column(optional(TEXT_LINE)) reason!: string | null;
  @Column({ ...INTEGER, default: 0 }) attemptCount!: number;
  @Column({ ...INTEGER, default: 0 }) ladderStep!: number;
  /** The worker that holds the lease, or 0. */
  @Column({ ...COUNTER, default: 0 }) claimedBy!: number;
  @Column({ ...TIME, default: 0 }) leaseUntil!: number;
  /** Set exactly while ON_LADDER or DELAYED. */
  @Column(optional(TIME)) retryAt!: number | null;
  /** Set exactly while FAILED. */
  @Column(optional(TIME)) failedAt!: number | null;
  @Column(TIME) changedAt!: number;
}
