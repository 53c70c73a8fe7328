import { type Command, InvalidArgumentError } from 'commander';

export interface DeliveryFilterOptions {
  integration?: string;
  subscription?: string;
  tenant?: string;
  since?: string;
  until?: string;
}

const UNIT_MS: Record<string, number> = { s: 1000, m: 60_000, h: 3_600_000, d: 86_400_000 };

/** The options that `deliveries` and `redeliver` select by. */
export function withDeliveryFilter(command: Command): Command {
  return command
    .option('--integration <id>', "only this integration's; an integration's key implies it")
    .option('--subscription <id>', "only this subscription's")
    .option('--tenant <code>', "only this tenant's")
    .option('--since <time>', 'from this time, such as 2026-01-05T09:30:00Z, or this long ago: 2h', moment)
    .option('--until <time>', 'up to this time', moment);
}

export function deliveryFilterOf(options: DeliveryFilterOptions): object {
  const { integration, subscription, tenant, since, until } = options;
  return { integrationId: integration, webhookSubscriptionId: subscription, tenant, since, until };
}

function moment(text: string): string {
  const [, amount, unit] = /^(\d{1,5})([smhd])$/.exec(text) ?? [];
  if (unit) return new Date(Date.now() - Number(amount) * UNIT_MS[unit]!).toISOString();
  if (/^\d{4}-\d\d-\d\dT\d\d:\d\d:\d\d(\.\d+)?(Z|[+-]\d\d:\d\d)$/i.test(text)) return text;
  throw new InvalidArgumentError(
    'Give a time with its offset, such as 2026-01-05T09:30:00Z, or an age: 90s, 2h, 7d.',
  );
}
