import { parseExact } from '../api/exact-json.js';

/** Text that cannot become the input's type. Everything else is for the gateway to judge. */
export class FieldProblem extends Error {
  constructor(
    readonly field: string,
    message: string,
  ) {
    super(message);
  }
}

export function textOrNull(text: string): string | null {
  return text.trim() || null;
}

/** Names, with commas or spaces between them. */
export function readList(text: string): string[] {
  return text.split(/[\s,]+/).filter(Boolean);
}

export function listOrNull(text: string): string[] | null {
  const list = readList(text);
  return list.length === 0 ? null : list;
}

export function readInteger(text: string, field: string): number | null {
  if (text.trim() === '') return null;
  if (/^\d{1,9}$/.test(text.trim())) return Number(text);
  throw new FieldProblem(field, `“${text}” is not a whole number of up to nine digits.`);
}

export function readJson(text: string, field: string, advice?: string): unknown {
  if (text.trim() === '') return null;
  try {
    return parseExact(text);
  } catch (error) {
    throw new FieldProblem(field, advice ?? `This is not JSON. ${(error as Error).message}`);
  }
}
