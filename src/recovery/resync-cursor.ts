import { createHash } from 'node:crypto';
import { z } from 'zod';

const position = z.int().nonnegative();

// A stored format: receivers keep cursors for as long as they like.
const CURSOR = z.object({
  v: z.literal(1),
  tenant: z.string(),
  /** Tells the tenant from one with the same code in another installation, whose positions mean something else. */
  tenantCreatedAt: z.int(),
  /** Stands for the entity types that were granted. */
  grant: z.string(),
  /** The entity types that were asked for; null for all. */
  types: z.array(z.string()).nullable(),
  /** Every entity up to this version has been handed out. */
  position,
  /** The tenant's position when the first pass began. Deletions before it concern nothing that the receiver has. */
  floor: position,
  /** The tenant's position when the receiver last had no page left. Only this makes up for losses. */
  syncedThrough: position,
});

export type ResyncCursor = z.infer<typeof CURSOR>;

export function encodeCursor(cursor: ResyncCursor): string {
  return Buffer.from(JSON.stringify(cursor)).toString('base64url');
}

export function decodeCursor(text: string): ResyncCursor | null {
  try {
    return CURSOR.parse(JSON.parse(Buffer.from(text, 'base64url').toString()));
  } catch {
    return null;
  }
}

export function inCanonicalOrder(patterns: readonly string[]): string[] {
  return [...new Set(patterns)].sort();
}

export function fingerprintOf(patterns: readonly string[]): string {
  return createHash('sha256').update(inCanonicalOrder(patterns).join(' ')).digest('base64url').slice(0, 16);
}
