import { readFileSync } from 'node:fs';
import { resolve } from 'node:path';
import { createSecureContext } from 'node:tls';
import { describeError, StartError } from '../model/fault.js';
import type { DatabaseLocation } from '../store/database/open-database.js';
import type { LogLevel } from '../telemetry/logger.js';
import { createDataDir, ensureGeneratedKeys, newKeys, readGeneratedKeys } from './generated-keys.js';
import { VARIABLES, type Variables } from './variables.js';

export const ROLES = ['all', 'api', 'worker'] as const;
export type Role = (typeof ROLES)[number];

export interface Settings {
  role: Role;
  database: DatabaseLocation;
  amqpUrl: string | null;
  dataDir: string;
  logLevel: LogLevel;
  adminKey: string;
  encryptionKey: Uint8Array;
  keysAreGenerated: boolean;
  tls: { cert: Buffer; key: Buffer } | null;
  /** Every variable, checked and with its default. */
  variables: Variables;
}

/** Throws a StartError that names the setting at fault. In embedded mode it sets up the data folder, unless `readOnly`. */
export function loadSettings(
  env: NodeJS.ProcessEnv,
  { role = 'all', readOnly = false }: { role?: Role; readOnly?: boolean } = {},
): Settings {
  const variables = parseVariables(env);
  const { HOOKWELL_DATABASE_URL: databaseUrl, HOOKWELL_AMQP_URL: amqpUrl } = variables;
  if (role !== 'all' && !(databaseUrl && amqpUrl)) {
    const missing = amqpUrl ? 'HOOKWELL_DATABASE_URL' : 'HOOKWELL_AMQP_URL';
    throw new StartError(
      `--role ${role} needs ${missing}: separate processes share work through MySQL and a RabbitMQ broker.`,
    );
  }
  const tls = readTls(variables);
  const dataDir = resolve(variables.HOOKWELL_DATA_DIR);
  if (!databaseUrl && !readOnly) createDataDir(dataDir);

  let { HOOKWELL_ADMIN_KEY: adminKey, HOOKWELL_ENCRYPTION_KEY: encryptionKey } = variables;
  const keysAreGenerated = !adminKey || !encryptionKey;
  if (!adminKey || !encryptionKey) {
    if (databaseUrl) {
      const name = adminKey ? 'HOOKWELL_ENCRYPTION_KEY' : 'HOOKWELL_ADMIN_KEY';
      throw new StartError(
        `${name} is required with a MySQL database. Make one with \`openssl rand -base64 32\`.`,
      );
    }
    const generated = readOnly
      ? { ...newKeys(), ...readGeneratedKeys(dataDir) }
      : ensureGeneratedKeys(dataDir);
    adminKey ??= generated.adminKey;
    encryptionKey ??= new Uint8Array(Buffer.from(generated.encryptionKey, 'base64'));
  }

  const database = locateDatabase(env);
  const logLevel = variables.HOOKWELL_LOG_LEVEL;
  return {
    role,
    database,
    amqpUrl: amqpUrl ?? null,
    dataDir,
    logLevel,
    adminKey,
    encryptionKey,
    keysAreGenerated,
    tls,
    variables,
  };
}

/** For tools that need the database and none of the keys. */
export function locateDatabase(env: NodeJS.ProcessEnv): DatabaseLocation {
  const { HOOKWELL_DATABASE_URL: url, HOOKWELL_DATA_DIR: dataDir } = parseVariables(env);
  return url ? { url } : { file: resolve(dataDir, 'hookwell.sqlite') };
}

/** An empty value counts as unset, as it does in a compose file. */
function parseVariables(env: NodeJS.ProcessEnv): Variables {
  const given = Object.keys(VARIABLES.shape).map((name) => [name, env[name]?.trim() || undefined]);
  const parsed = VARIABLES.safeParse(Object.fromEntries(given));
  if (parsed.success) return parsed.data;
  const { path, message } = parsed.error.issues[0]!;
  throw new StartError(`${String(path[0])} ${message}.`);
}

function readTls({
  HOOKWELL_TLS_CERT_FILE: certFile,
  HOOKWELL_TLS_KEY_FILE: keyFile,
}: Variables): Settings['tls'] {
  if (!certFile && !keyFile) return null;
  if (!certFile || !keyFile)
    throw new StartError(
      'HOOKWELL_TLS_CERT_FILE and HOOKWELL_TLS_KEY_FILE go together. Set both, or neither.',
    );
  try {
    const tls = { cert: readFileSync(certFile), key: readFileSync(keyFile) };
    createSecureContext(tls);
    return tls;
  } catch (error) {
    throw new StartError(
      `HOOKWELL_TLS_CERT_FILE and HOOKWELL_TLS_KEY_FILE must be a PEM certificate and its key (${describeError(error)}).`,
    );
  }
}
