import { Fault } from './fault.js';

export const MAX_PAGE_SIZE = 1000;

export interface PageRequest {
  first: number;
  after?: string | null;
}

export interface Page<Node> {
  nodes: Node[];
  pageInfo: { hasNextPage: boolean; endCursor: string | null };
}

const CURSOR_PREFIX = 'after:';

export function checkPageSize(size: number | null, argument = 'first'): void {
  if (size === null || size < 1 || size > MAX_PAGE_SIZE) {
    throw new Fault('BAD_USER_INPUT', `\`${argument}\` is ${size}. Use a number from 1 to ${MAX_PAGE_SIZE}.`);
  }
}

/** Checks the request, and returns the key of the last node that the caller has seen. */
export function lastSeenKey(
  { first, after }: PageRequest,
  isKey: (key: string) => boolean = Boolean,
): string | null {
  checkPageSize(first);
  if (after == null) return null;
  const text = Buffer.from(after, 'base64url').toString();
  const key = text.slice(CURSOR_PREFIX.length);
  if (text.startsWith(CURSOR_PREFIX) && isKey(key)) return key;
  throw new Fault(
    'BAD_USER_INPUT',
    '`after` is not a cursor of this list. Pass `pageInfo.endCursor` unchanged.',
  );
}

/** `candidates` holds more than `first` nodes exactly when there is a next page. */
export function pageOf<Node>(candidates: Node[], first: number, keyOf: (node: Node) => string): Page<Node> {
  const nodes = candidates.slice(0, first);
  const last = nodes.at(-1);
  const endCursor =
    last === undefined ? null : Buffer.from(CURSOR_PREFIX + keyOf(last)).toString('base64url');
  return { nodes, pageInfo: { hasNextPage: candidates.length > first, endCursor } };
}

/** Pages through a list that is already in memory, in ascending order of its keys. */
export function paginate<Node>(all: Node[], request: PageRequest, keyOf: (node: Node) => string): Page<Node> {
  const after = lastSeenKey(request) ?? '';
  const rest = all.filter((node) => keyOf(node) > after).sort((a, b) => (keyOf(a) < keyOf(b) ? -1 : 1));
  return pageOf(rest, request.first, keyOf);
}
