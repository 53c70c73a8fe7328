import { existsSync } from 'node:fs';
import { delimiter, join } from 'node:path';

const SEARCHED_LAST = ['/usr/sbin', '/usr/local/sbin', '/opt/homebrew/sbin'];

// Debian's rabbitmq-server in sbin is a wrapper that switches user, so the real one goes before it.
const withRealRabbitMq = (directory) =>
  ['/usr/sbin', '/sbin'].includes(directory) ? ['/usr/lib/rabbitmq/bin', directory] : [directory];

export function findExecutable(name) {
  return [...(process.env.PATH ?? '').split(delimiter), ...SEARCHED_LAST]
    .flatMap(withRealRabbitMq)
    .map((directory) => join(directory, name))
    .find((path) => existsSync(path));
}
