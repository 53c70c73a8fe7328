import { Column, Entity, Index, PrimaryColumn } from 'typeorm';
import type { Subscription, SubscriptionSettings, SubscriptionStatus } from '../../model/subscription.js';
import { COUNTER, ENUM_VALUE, JSON_TEXT, LONG_TEXT, optional, TEXT_LINE, TIME, UUID } from './columns.js';

@Entity('subscriptions')
@Index('subscriptions_by_revision', ['revision'])
export class SubscriptionRow implements Subscription {
  @PrimaryColumn(UUID) id!: string;
  @Column(UUID) integrationId!: string;
  @Column(ENUM_VALUE) status!: SubscriptionStatus;
  @Column(optional(TEXT_LINE)) statusReason!: string | null;
  @Column(JSON_TEXT) settings!: SubscriptionSettings;
  @Column(LONG_TEXT) sealedCredentials!: string;
  @Column(TIME) createdAt!: number;
  @Column(COUNTER) revision!: number;
}
