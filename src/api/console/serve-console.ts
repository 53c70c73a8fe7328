import { fileURLToPath } from 'node:url';
import type { Route } from '../http/http-server.js';
import { StaticFiles } from '../static-files.js';

const PREFIX = '/console';

// src/ and dist/ lie side by side, so this is the same folder from either.
const files = new StaticFiles(fileURLToPath(new URL('../../../dist/console', import.meta.url)), {
  'content-security-policy':
    "default-src 'self'; base-uri 'none'; form-action 'none'; frame-ancestors 'none'",
  'referrer-policy': 'no-referrer',
});

export const serveConsole: Route = async (request, response, path) => {
  if (path !== PREFIX && !path.startsWith(`${PREFIX}/`)) return false;
  const isAsset = path.startsWith(`${PREFIX}/assets/`);
  return await files.serve(isAsset ? path.slice(PREFIX.length + 1) : 'index.html', request, response);
};
