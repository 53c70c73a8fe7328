import { closest } from 'fastest-levenshtein';
import { quote } from './user-error.js';

/** A sentence to append, which names the nearest known name. Empty if none is known. */
export function suggestion(name: string, known: Iterable<string>): string {
  const names = [...known];
  return names.length === 0 ? '' : ` Did you mean ${quote(closest(name, names))}?`;
}
