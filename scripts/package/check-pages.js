import { join } from 'node:path';
import { freePort } from '../launcher/free-port.js';
import { startProcessGroup } from '../launcher/process-group.js';
import { answersHttp, waitUntilReady } from '../launcher/readiness.js';

const PAGES = ['/graphql', '/console'];

/** The installed gateway serves its browser apps, which are files that no import would miss. */
export async function checkPages({ cwd, env, signal }) {
  const port = await freePort();
  const origin = `http://127.0.0.1:${port}`;
  const gateway = startProcessGroup(join(cwd, 'node_modules/.bin/hookwell'), ['serve'], {
    cwd,
    env: { ...env, HOOKWELL_PORT: String(port) },
  });
  try {
    const isReady = () => answersHttp(`${origin}/readyz`);
    await waitUntilReady({ name: 'The gateway', group: gateway, isReady, signal });
    for (const page of PAGES) {
      const html = await get(origin + page);
      const [, script] = /<script[^>]* src="([^"]+)"/.exec(await html.text()) ?? [];
      if (!script) throw new Error(`${page} loads no script.`);
      await (await get(new URL(script, html.url))).arrayBuffer();
    }
  } finally {
    await gateway.stop();
  }
}

async function get(url) {
  const response = await fetch(url, { headers: { accept: 'text/html' } });
  if (!response.ok) throw new Error(`${url} answered ${response.status}.`);
  return response;
}
