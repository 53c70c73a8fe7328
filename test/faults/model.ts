/** What a receiver should see of one subscription with one retry, in a few plain values. */
export class Model {
  isReceiverUp = true;
  readonly entities = new Map<string, number>();
  /** One for each event, by its number. */
  readonly deliveries: { status: string; calls: number; ageInTicks: number }[] = [];
  discardedCount = 0;

  publish(entityId: string, isDeletion: boolean): void {
    if (isDeletion) this.entities.delete(entityId);
    else this.entities.set(entityId, this.deliveries.length);
    this.deliveries.push({ status: this.isReceiverUp ? 'SUCCEEDED' : 'RETRYING', calls: 1, ageInTicks: 0 });
  }

  /** Starts the ladder again. Returns how many it took. */
  redeliver(includeRetrying: boolean): number {
    const taken = this.withStatus('FAILED', ...(includeRetrying ? ['RETRYING'] : []));
    for (const delivery of taken) this.call(delivery, 'RETRYING');
    return taken.length;
  }

  /** Longer than the retry's delay, and just over half of what the failed store keeps. */
  tick(): void {
    for (const delivery of this.withStatus('FAILED')) {
      if (++delivery.ageInTicks < 2) continue;
      delivery.status = 'DISCARDED';
      this.discardedCount++;
    }
    for (const delivery of this.withStatus('RETRYING')) this.call(delivery, 'FAILED');
  }

  withStatus(...statuses: string[]) {
    return this.deliveries.filter(({ status }) => statuses.includes(status));
  }

  private call(delivery: Model['deliveries'][number], onFailure: string): void {
    delivery.status = this.isReceiverUp ? 'SUCCEEDED' : onFailure;
    delivery.calls++;
    delivery.ageInTicks = 0;
  }
}
