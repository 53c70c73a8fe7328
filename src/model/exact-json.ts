/**
 * JSON that never rounds a number. Node 20 has neither `JSON.rawJSON` nor a reviver that sees the source
 * text, so exact text passes through the native functions as a marked string. The mark is random and
 * never leaves the process, so no input can forge it.
 */
import { randomUUID } from 'node:crypto';

const MARK = `raw-${randomUUID()}:`;
const MARKED_INDEX = new RegExp(`"${MARK}(\\d+)"`, 'g');
const MARKED_TEXT = new RegExp(`"${MARK}([\\w-]+)"`, 'g');
/** Two quick looks that most texts pass. Spelt out, because V8 then skips ahead, which it does not for `{16}`. */
const SUSPECTS = [new RegExp('[\\d.]'.repeat(16)), /\d[eE][+-]?\d\d\d/];
const MAY_BE_INEXACT = /(?:^|[:,[])\s*-?(?:[\d.]{16}|[\d.]+[eE][+-]?\d{3})/;
const STRING_OR_NUMBER = /"[^"\\]*(?:\\.[^"\\]*)*"|-?\d+(?:\.\d+)?(?:[eE][+-]?\d+)?/g;
const [QUOTE, BACKSLASH, COMMA, BRACKET, BRACE] = Buffer.from('"\\,[{');

let rawTexts: string[] | null = null;

/** Valid JSON text that `stringifyExact` writes as it is. */
export class RawJson {
  constructor(readonly text: string) {}

  toJSON(): string {
    return rawTexts === null ? this.text : MARK + String(rawTexts.push(this.text) - 1);
  }
}

export function stringifyExact(value: unknown): string {
  const texts: string[] = (rawTexts = []);
  try {
    const json = JSON.stringify(value);
    return texts.length === 0
      ? json
      : json.replace(MARKED_INDEX, (_, index: string) => texts[Number(index)]!);
  } finally {
    rawTexts = null;
  }
}

/** As `stringifyExact`, in two halves, for a library that calls `JSON.stringify` itself. */
export const exactMessages = {
  replacer: function (this: Record<string, unknown>, key: string, value: unknown): unknown {
    const original = this[key];
    return original instanceof RawJson ? MARK + Buffer.from(original.text).toString('base64url') : value;
  },
  restore: (json: string): string =>
    json.replace(MARKED_TEXT, (_, text: string) => Buffer.from(text, 'base64url').toString()),
};

/** A JSON number as a JavaScript number where that writes the same value again, else as RawJson. */
export function exactNumber(literal: string): number | RawJson {
  const number = Number(literal);
  const written = String(number);
  // To a parser of big integers, 1e+21 is not a 1 with 21 zeros.
  const gainsExponent = literal.length > 21 && written.includes('e') && !/e/i.test(literal);
  const isExact = Number.isFinite(number) && significantDigits(written) === significantDigits(literal);
  return isExact && !gainsExponent ? number : new RawJson(literal);
}

function significantDigits(literal: string): string {
  const digits = literal.replace(/[eE].*|[-.]/g, '');
  let end = digits.length;
  while (digits[end - 1] === '0') end--;
  return digits.slice(0, end).replace(/^0+/, '');
}

/** As `JSON.parse`, but a number that would be rounded comes back as RawJson. */
export function parseExact(text: string): unknown {
  const rounded: unknown = JSON.parse(text);
  if (!SUSPECTS.some((suspect) => suspect.test(text)) || !MAY_BE_INEXACT.test(text)) return rounded;

  const marked = text.replace(STRING_OR_NUMBER, (token) =>
    token.startsWith('"') || typeof exactNumber(token) === 'number' ? token : `"${MARK}${token}"`,
  );
  if (marked.length === text.length) return rounded;
  return JSON.parse(marked, (_, value: unknown) =>
    typeof value === 'string' && value.startsWith(MARK) ? new RawJson(value.slice(MARK.length)) : value,
  );
}

/** Tells, without parsing, whether JSON text in UTF-8 has too many values. An empty array or object counts twice. */
export function hasMoreValuesThan(json: Uint8Array, limit: number): boolean {
  if (json.length <= limit) return false;
  let values = 1;
  for (let index = 0; index < json.length; index++) {
    const byte = json[index];
    if (byte === QUOTE) {
      while (++index < json.length && json[index] !== QUOTE) if (json[index] === BACKSLASH) index++;
    } else if ((byte === COMMA || byte === BRACKET || byte === BRACE) && ++values > limit) return true;
  }
  return false;
}

export function isJsonObject(value: unknown): value is Record<string, unknown> {
  return typeof value === 'object' && value !== null && !Array.isArray(value) && !(value instanceof RawJson);
}

export function nestsDeeperThan(value: unknown, levels: number): boolean {
  if (typeof value !== 'object' || value === null || value instanceof RawJson) return false;
  if (levels === 0) return true;
  if (Array.isArray(value)) return value.some((item) => nestsDeeperThan(item, levels - 1));
  for (const key in value)
    if (nestsDeeperThan((value as Record<string, unknown>)[key], levels - 1)) return true;
  return false;
}
