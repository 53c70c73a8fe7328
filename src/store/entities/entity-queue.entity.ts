import { Column, Entity, Index, PrimaryColumn } from 'typeorm';
import { COUNTER, SHA256_HEX, UUID } from './columns.js';

@Entity('entity_queues')
@Index('entity_queues_by_delivery', ['deliveryId'])
export class EntityQueueRow {
  @PrimaryColumn(SHA256_HEX) entityKey!: string;
  @PrimaryColumn(COUNTER) position!: number;
  @Column(UUID) deliveryId!: string;
}
