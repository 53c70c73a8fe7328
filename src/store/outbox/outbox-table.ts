export const DEFAULT_TABLE = 'hookwell_outbox';

/** Such a name needs no escaping between backticks. */
export const TABLE_NAME = /^\w{1,64}$/;

/**
 * A stored format. `id` gives the order and `uuid` the identity, because ids repeat after TRUNCATE.
 * `event` is not a JSON column: MySQL would reorder its keys and round its longest numbers.
 */
export function createTableStatement(table: string): string {
  return `CREATE TABLE IF NOT EXISTS \`${table}\` (
  id BIGINT UNSIGNED NOT NULL AUTO_INCREMENT PRIMARY KEY,
  event LONGTEXT NOT NULL,
  uuid CHAR(36) NOT NULL DEFAULT (UUID()),
  rejected_at DATETIME(3) NULL,
  rejected_reason TEXT NULL,
  KEY waiting (rejected_at, id)
) ENGINE = InnoDB DEFAULT CHARSET = utf8mb4 COLLATE = utf8mb4_bin`;
}
