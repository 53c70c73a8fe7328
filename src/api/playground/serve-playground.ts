import type { IncomingMessage, ServerResponse } from 'node:http';
import { packageFile } from '../../model/package-file.js';
import { StaticFiles } from '../static-files.js';

const PAGE_PATH = '/graphql';
const ASSET_PREFIX = '/playground/';

// The page holds an API key, so it may load from and talk to its own origin only.
const CONTENT_SECURITY_POLICY = [
  "default-src 'none'",
  "script-src 'self'",
  "worker-src 'self'",
  "connect-src 'self'",
  // The editor writes its theme into style elements.
  "style-src 'self' 'unsafe-inline'",
  "font-src 'self' data:",
  "img-src 'self' data:",
  "base-uri 'none'",
  "form-action 'none'",
  "frame-ancestors 'none'",
].join('; ');

const files = new StaticFiles(packageFile('dist/playground'), {
  'content-security-policy': CONTENT_SECURITY_POLICY,
  'referrer-policy': 'no-referrer',
});

/** Answers a browser's visit to /graphql, and GraphiQL's assets. Returns false for any other request. */
export async function servePlayground(request: IncomingMessage, response: ServerResponse): Promise<boolean> {
  const [path = '', ...search] = (request.url ?? '').split('?');
  if (path.startsWith(ASSET_PREFIX)) return files.serve(path.slice(ASSET_PREFIX.length), request, response);

  const isVisit =
    path === PAGE_PATH &&
    (request.method === 'GET' || request.method === 'HEAD') &&
    request.headers.accept?.includes('text/html') &&
    !new URLSearchParams(search.join('?')).has('query');
  if (!isVisit) return false;

  response.appendHeader('vary', 'accept');
  return files.serve('index.html', request, response);
}
