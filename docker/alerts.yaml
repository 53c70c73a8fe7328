# Prometheus alert rules. They expect a scrape job named "hookwell"; docs/operations.md shows it.
groups:
  - name: hookwell
    rules:
      - alert: HookwellProcessDown
        expr: up{job="hookwell"} == 0
        for: 2m
        labels: { severity: page }
        annotations:
          summary: '{{ $labels.instance }} does not answer.'

      - alert: HookwellDependencyDown
        expr: min by (dependency) (hookwell_dependency_up) == 0
        for: 2m
        labels: { severity: page }
        annotations:
          summary: 'A process cannot use the {{ $labels.dependency }}.'

      - alert: HookwellServerErrors
        expr: sum(rate(hookwell_http_requests_total{status="5xx"}[5m])) / sum(rate(hookwell_http_requests_total[5m])) > 0.05
        for: 5m
        labels: { severity: page }
        annotations:
          summary: More than 5% of requests fail inside the gateway.

      - alert: HookwellBacklogIsOld
        expr: max(hookwell_backlog_age_seconds{kind="fresh"}) > 300
        for: 10m
        labels: { severity: ticket }
        annotations:
          summary: An event has waited five minutes for its first attempt. Workers are missing, or a receiver is slow or rate-limited.

      - alert: HookwellFailedStoreNearlyFull
        expr: max(hookwell_failed_store_fill_ratio) > 0.9
        for: 5m
        labels: { severity: ticket }
        annotations:
          summary: An integration's failed store is about to overflow.

      - alert: HookwellDeliveriesDiscarded
        expr: sum by (cause) (increase(hookwell_deliveries_discarded_total[15m])) > 0
        labels: { severity: ticket }
        annotations:
          summary: 'Deliveries were discarded ({{ $labels.cause }}). Their integration must resync.'

      - alert: HookwellSubscriptionAutoDisabled
        expr: max(hookwell_subscriptions{status="AUTO_DISABLED"}) > 0
        for: 15m
        labels: { severity: ticket }
        annotations:
          summary: A subscription was disabled automatically, and its events collect in the failed store.

      - alert: HookwellUnreadableMessages
        expr: max(hookwell_queue_messages{queue="hookwell.dead"}) > 0
        for: 15m
        labels: { severity: ticket }
        annotations:
          summary: Something other than the gateway writes to its queues. Look at hookwell.dead.

      - alert: HookwellMessagesRejected
        expr: sum(increase(hookwell_messages_rejected_total[15m])) > 0
        labels: { severity: ticket }
        annotations:
          summary: Events that a producer published through the broker were refused. Look at hookwell.publish.rejected.
