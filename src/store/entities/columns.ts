import type { ColumnOptions } from 'typeorm';

export const UUID = { type: 'char', length: 36, charset: 'ascii', collation: 'ascii_bin' } as const;
/** A tenant code, an event type or an entity type. */
export const NAME = { type: 'varchar', length: 128 } as const;
export const TEXT_LINE = { type: 'varchar', length: 255 } as const;
export const ENUM_VALUE = { type: 'varchar', length: 32 } as const;
export const SHA256_HEX = { type: 'varchar', length: 64 } as const;
/** Milliseconds since the Unix epoch, so that no time zone is involved. */
export const TIME = { type: 'bigint' } as const;
export const COUNTER = { type: 'bigint' } as const;
export const INTEGER = { type: 'int' } as const;
/** Payloads too: a JSON column would reorder keys and round numbers. */
export const LONG_TEXT = { type: 'mediumtext' } as const;

export const JSON_TEXT: ColumnOptions = {
  ...LONG_TEXT,
  transformer: {
    to: (value: unknown) => (value == null ? value : JSON.stringify(value)),
    from: (text: string | null): unknown => (text === null ? null : JSON.parse(text)),
  },
};

export function optional(column: ColumnOptions): ColumnOptions {
  return { ...column, nullable: true };
}
