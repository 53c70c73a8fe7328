import { afterEach } from '@jest/globals';
import { createBackend } from '../support/backend.js';

const backends = [];
afterEach(() => Promise.all(backends.splice(0).map((backend) => backend.drop())));

/** An empty database and vhost, or data folder, until the test ends. */
export async function freshBackend(mode) {
  const backend = await createBackend(mode);
  backends.push(backend);
  return backend;
}
