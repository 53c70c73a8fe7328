import { z } from 'zod';
import { DAY, HOUR, MINUTE, SECOND } from '../model/clock.js';
import { hasNoIgnoredTlsOption } from '../model/mysql-url.js';
import { isCidr } from '../outbound/addresses.js';
import { LOG_LEVELS } from '../telemetry/logger.js';

const UNITS: Record<string, number> = { s: SECOND, m: MINUTE, h: HOUR, d: DAY };

// No message repeats a value: it may hold a password.
function duration(fallbackMs: number, maxDays = 36_500): z.ZodType<number> {
  return z
    .string()
    .regex(/^[1-9]\d*[smhd]$/, 'must be a duration such as 90s, 15m, 24h or 14d')
    .transform((text) => Number.parseInt(text) * UNITS[text.at(-1)!]!)
    .refine((ms) => ms <= maxDays * DAY, `must be at most ${maxDays}d`)
    .default(fallbackMs);
}

function integer(fallback: number, min: number, max: number): z.ZodType<number> {
  const isInRange = (text: string): boolean =>
    /^\d+$/.test(text) && Number(text) >= min && Number(text) <= max;
  return z
    .string()
    .refine(isInRange, `must be a whole number from ${min} to ${max}`)
    .transform(Number)
    .default(fallback);
}

function url(
  protocols: RegExp,
  example: string,
  isComplete: (url: URL) => boolean = () => true,
): z.ZodType<string | undefined> {
  const isUsable = (text: string): boolean => {
    try {
      const parsed = new URL(text);
      decodeURIComponent(parsed.username + parsed.password + parsed.pathname);
      return protocols.test(parsed.protocol) && parsed.hostname !== '' && isComplete(parsed);
    } catch {
      return false;
    }
  };
  return z
    .string()
    .refine(isUsable, `must be a URL such as ${example}, with special characters percent-encoded`)
    .optional();
}

function list<Item>(item: z.ZodType<Item, string>): z.ZodType<Item[]> {
  return z
    .string()
    .transform((text) =>
      text
        .split(',')
        .map((part) => part.trim())
        .filter(Boolean),
    )
    .pipe(z.array(item))
    .default([]);
}

const cidr = z.string().refine(isCidr, 'must be comma-separated CIDRs such as 10.0.0.0/8,127.0.0.1/32');
const token = z.string().min(24, 'must have at least 24 characters').optional();
const encryptionKey = z
  .string()
  .regex(/^[\w+/-]{43}=?$/, 'must be 32 bytes in base64: make one with `openssl rand -base64 32`')
  .transform((text) => new Uint8Array(Buffer.from(text, 'base64')));

export const VARIABLES = z.object({
  HOOKWELL_DATABASE_URL: url(
    /^(mysql|mariadb):$/,
    'mysql://user:password@host:3306/database',
    ({ pathname }) => pathname.length > 1,
  ).refine(hasNoIgnoredTlsOption, 'takes no TLS option but ?ssl=true, which also verifies the certificate'),
  HOOKWELL_AMQP_URL: url(/^amqps?:$/, 'amqp://user:password@host:5672/vhost'),
  HOOKWELL_DATA_DIR: z.string().default('.hookwell'),
  HOOKWELL_HOST: z.string().default('127.0.0.1'),
  HOOKWELL_PORT: integer(4000, 0, 65_535),
  HOOKWELL_PUBLIC_URL: url(
    /^https?:$/,
    'https://hooks.example.com',
    ({ search, hash, password }) => search + hash + password === '',
  ),
  HOOKWELL_MANAGEMENT_URL: url(
    /^https?:$/,
    'http://broker:15672 (no password)',
    ({ password }) => password === '',
  ),
  HOOKWELL_LOG_LEVEL: z.enum(LOG_LEVELS, `must be one of ${LOG_LEVELS.join(', ')}`).default('info'),

  HOOKWELL_ADMIN_KEY: token,
  HOOKWELL_METRICS_KEY: token,
  HOOKWELL_ENCRYPTION_KEY: encryptionKey.optional(),
  HOOKWELL_OTHER_ENCRYPTION_KEYS: list(encryptionKey),
  HOOKWELL_ALLOW_DESTINATIONS: list(cidr),
  HOOKWELL_TLS_CERT_FILE: z.string().optional(),
  HOOKWELL_TLS_KEY_FILE: z.string().optional(),
  HOOKWELL_TRUSTED_PROXIES: list(cidr),
  HOOKWELL_CLIENT_CERT_HEADER: z
    .string()
    .regex(/^[\w-]+$/, "must be a header's name")
    .default('client-cert'),

  HOOKWELL_FAILED_RETENTION: duration(DAY, 24_000),
  HOOKWELL_FAILED_CAPACITY: integer(1_000_000, 1, 2_000_000_000),
  HOOKWELL_DELIVERY_RETENTION: duration(7 * DAY),
  HOOKWELL_EVENT_RETENTION: duration(7 * DAY),
  HOOKWELL_TOMBSTONE_RETENTION: duration(30 * DAY),
  HOOKWELL_IDEMPOTENCY_RETENTION: duration(7 * DAY),
  HOOKWELL_AUDIT_RETENTION: duration(365 * DAY),

  HOOKWELL_STRICT_CATALOGUE: z.stringbool('must be true or false').default(false),
  HOOKWELL_LOOP_LIMIT: integer(20, 2, 1000),
  HOOKWELL_LOOP_WINDOW: duration(MINUTE, 1),
  HOOKWELL_MAX_SUBSCRIPTIONS: integer(1000, 1, 1_000_000),
  HOOKWELL_RATE_LIMIT: integer(200, 1, 1_000_000),
});

export type Variables = z.infer<typeof VARIABLES>;
