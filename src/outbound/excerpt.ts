import { redact } from './redaction.js';

const MAX_EXCERPT_BYTES = 1024;
const encoder = new TextEncoder();
const scratch = new Uint8Array(MAX_EXCERPT_BYTES);

/** The start of an answer as text that any database takes. Null for an empty answer. */
export function excerptOf(body: Buffer, confidential: readonly string[]): string | null {
  if (body.length === 0) return null;
  // Redacted before it is cut, so that the cut cannot leave half a secret.
  const text = redact(body.toString('utf8'), confidential).slice(0, MAX_EXCERPT_BYTES);
  const printable = text.replaceAll('\0', '\uFFFD');
  return printable.slice(0, encoder.encodeInto(printable, scratch).read);
}
