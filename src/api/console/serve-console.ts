import { packageFile } from '../../model/package-file.js';
import type { Route } from '../http/http-server.js';
import { StaticFiles } from '../static-files.js';

const PREFIX = '/console';

// The page holds a key and shows other people's text, so nothing inline runs and no text can become markup.
const CONTENT_SECURITY_POLICY = [
  "default-src 'none'",
  "script-src 'self'",
  "style-src 'self'",
  "img-src 'self'",
  "connect-src 'self'",
  "require-trusted-types-for 'script'",
  "base-uri 'none'",
  "form-action 'none'",
  "frame-ancestors 'none'",
].join('; ');

const files = new StaticFiles(packageFile('dist/console'), {
  'content-security-policy': CONTENT_SECURITY_POLICY,
  'referrer-policy': 'no-referrer',
});

export const serveConsole: Route = async (request, response, path) => {
  if (path !== PREFIX && !path.startsWith(`${PREFIX}/`)) return false;
  const isAsset = path.startsWith(`${PREFIX}/assets/`);
  return await files.serve(isAsset ? path.slice(PREFIX.length + 1) : 'index.html', request, response);
};
