import { createHash } from 'node:crypto';
import { readdir, readFile } from 'node:fs/promises';
import type { IncomingMessage, OutgoingHttpHeaders, ServerResponse } from 'node:http';
import { extname, join, relative, sep } from 'node:path';
import { promisify } from 'node:util';
import { gzip } from 'node:zlib';

const CONTENT_TYPES: Record<string, string> = {
  '.css': 'text/css; charset=utf-8',
  '.html': 'text/html; charset=utf-8',
  '.js': 'text/javascript; charset=utf-8',
  '.json': 'application/json',
  '.png': 'image/png',
  '.svg': 'image/svg+xml',
  '.ttf': 'font/ttf',
  '.txt': 'text/plain; charset=utf-8',
  '.woff2': 'font/woff2',
};

interface Content {
  plain: Buffer;
  gzipped: Buffer;
  etag: string;
}

/**
 * Serves a folder of built files. A request's name is only ever looked up in the folder's listing, so
 * no path can lead outside it. Each file is read and compressed once, when it is first asked for.
 */
export class StaticFiles {
  private names?: Set<string>;
  private readonly contents = new Map<string, Promise<Content>>();

  /** `headers` go out with every file. */
  constructor(
    private readonly directory: string,
    private readonly headers: OutgoingHttpHeaders = {},
  ) {}

  /** Answers a GET or HEAD with the file `name`. For anything else it writes nothing and returns false. */
  async serve(name: string, request: IncomingMessage, response: ServerResponse): Promise<boolean> {
    if (request.method !== 'GET' && request.method !== 'HEAD') return false;
    this.names ??= await listFiles(this.directory);
    if (!this.names?.has(name)) return false;

    const { plain, gzipped, etag } = await this.contentOf(name);
    const headers = { ...this.headers, etag, 'cache-control': 'no-cache' };
    response.appendHeader('vary', 'accept-encoding');
    if (request.headers['if-none-match']?.includes(etag)) {
      response.writeHead(304, headers).end();
      return true;
    }

    const body = acceptsGzip(request) ? gzipped : plain;
    response.writeHead(200, {
      ...headers,
      ...(body === gzipped && { 'content-encoding': 'gzip' }),
      'content-length': body.length,
      'content-type': CONTENT_TYPES[extname(name)] ?? 'application/octet-stream',
      'x-content-type-options': 'nosniff',
    });
    response.end(body);
    return true;
  }

  private contentOf(name: string): Promise<Content> {
    let content = this.contents.get(name);
    if (!content) {
      content = loadContent(join(this.directory, name));
      this.contents.set(name, content);
      // The caller gets the failure; the next request tries again.
      content.catch(() => this.contents.delete(name));
    }
    return content;
  }
}

/** Undefined while the folder does not exist. */
async function listFiles(directory: string): Promise<Set<string> | undefined> {
  try {
    const entries = await readdir(directory, { recursive: true, withFileTypes: true });
    const paths = entries.filter((entry) => entry.isFile()).map((file) => join(file.parentPath, file.name));
    return new Set(paths.map((path) => relative(directory, path).replaceAll(sep, '/')));
  } catch (error) {
    if ((error as NodeJS.ErrnoException).code === 'ENOENT') return undefined;
    throw error;
  }
}

async function loadContent(path: string): Promise<Content> {
  const plain = await readFile(path);
  // Weak, because both encodings share it.
  const etag = `W/"${createHash('sha256').update(plain).digest('base64url')}"`;
  return { plain, gzipped: await promisify(gzip)(plain), etag };
}

function acceptsGzip(request: IncomingMessage): boolean {
  return /\bgzip\b(?!\s*;\s*q=0(\.0*)?\s*(,|$))/i.test(request.headers['accept-encoding'] ?? '');
}
