import { Counter, Gauge, Histogram, Registry } from 'prom-client';

/** No label holds a tenant, an integration or a subscription, so the number of series is fixed. */
export class Metrics {
  readonly registry = new Registry();

  readonly eventsPublished = this.counter('events_published_total', 'Events that publish stored.');
  readonly messagesRejected = this.counter(
    'messages_rejected_total',
    'Messages to the publish exchange that were refused.',
  );
  readonly attempts = this.counter('attempts_total', 'Calls to receivers, by what followed.', ['outcome']);
  readonly discarded = this.counter(
    'deliveries_discarded_total',
    'Deliveries that left the failed store undelivered.',
    ['cause'],
  );
  readonly requests = this.counter('http_requests_total', 'Requests to this process, by status class.', [
    'status',
  ]);
  readonly attemptSeconds = this.histogram('attempt_duration_seconds', 'How long receivers took.');
  readonly latencySeconds = this.histogram(
    'delivery_latency_seconds',
    'From publish to the end of the first attempt.',
  );
  readonly callsInFlight = this.gauge('calls_in_flight', 'Calls that this process is making.');

  readonly up = this.gauge('dependency_up', 'Whether this process reaches the database and the broker.', [
    'dependency',
  ]);
  readonly backlogAge = this.gauge(
    'backlog_age_seconds',
    'Time since the oldest sendable delivery was published.',
    ['kind'],
  );
  readonly queueDepth = this.gauge(
    'queue_messages',
    'Messages in each rung, the work queue and the dead queue.',
    ['queue'],
  );
  readonly failedDeliveries = this.gauge('failed_store_deliveries', 'Deliveries in all failed stores.');
  readonly failedStoreFill = this.gauge('failed_store_fill_ratio', 'The fullest failed store, from 0 to 1.');
  readonly subscriptions = this.gauge('subscriptions', 'Subscriptions by status.', ['status']);
  readonly openCircuits = this.gauge('open_circuits', 'Subscriptions whose circuit breaker is open.');

  constructor() {
    // A series that first appears with its first increase would hide that increase from an alert.
    for (const cause of ['expired', 'overflow']) this.discarded.inc({ cause }, 0);
  }

  private counter(name: string, help: string, labelNames: string[] = []): Counter {
    return new Counter({ name: `hookwell_${name}`, help, labelNames, registers: [this.registry] });
  }

  private gauge(name: string, help: string, labelNames: string[] = []): Gauge {
    return new Gauge({ name: `hookwell_${name}`, help, labelNames, registers: [this.registry] });
  }

  private histogram(name: string, help: string): Histogram {
    const buckets = [0.005, 0.015, 0.05, 0.1, 0.25, 1, 2.5, 5, 15, 60, 300];
    return new Histogram({ name: `hookwell_${name}`, help, buckets, registers: [this.registry] });
  }
}
