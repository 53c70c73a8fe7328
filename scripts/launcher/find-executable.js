import { existsSync } from 'node:fs';
import { delimiter, join } from 'node:path';

// Debian's rabbitmq-server on PATH is a wrapper that switches user, so the real one comes first.
const SEARCHED_FIRST = ['/usr/lib/rabbitmq/bin'];
const SEARCHED_LAST = ['/usr/sbin', '/usr/local/sbin', '/opt/homebrew/sbin'];

export function findExecutable(name) {
  return [...SEARCHED_FIRST, ...(process.env.PATH ?? '').split(delimiter), ...SEARCHED_LAST]
    .map((directory) => join(directory, name))
    .find((path) => existsSync(path));
}
