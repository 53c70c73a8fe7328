import { once } from 'node:events';
import { connect, createServer } from 'node:net';
import { freePort } from '../../../scripts/launcher/free-port.js';

/** A loopback TCP proxy in front of the server in `targetUrl`. Its `url` is that URL by way of the proxy. */
export async function startProxy(targetUrl) {
  const target = new URL(targetUrl);
  const port = await freePort();
  const links = new Set();
  let isHanging = false;
  let trap = null;

  // Half-open, because a network that hangs does not answer a FIN either.
  const server = createServer({ noDelay: true, allowHalfOpen: true }, (client) => {
    const upstream = connect({ host: target.hostname, port: target.port, noDelay: true });
    const link = { client, upstream, isDead: isHanging, isDoomed: false };
    links.add(link);
    client.on('data', (bytes) => {
      if (link.isDead) return;
      upstream.write(bytes);
      if (trap?.(bytes, link)) [link.isDoomed, trap] = [true, null];
    });
    upstream.on('data', (bytes) => {
      if (link.isDoomed) sever(link);
      else if (!link.isDead) client.write(bytes);
    });
    for (const event of ['end', 'close', 'error']) {
      client.on(event, () => link.isDead || sever(link));
      upstream.on(event, () => link.isDead || client.end());
    }
  });

  function sever(link) {
    links.delete(link);
    link.client.destroy();
    link.upstream.destroy();
  }

  async function restore() {
    isHanging = false;
    if (!server.listening) await once(server.listen(port, '127.0.0.1'), 'listening');
  }

  await restore();
  return {
    url: Object.assign(new URL(target), { hostname: '127.0.0.1', port }).href,
    /** Ends every connection, and refuses new ones. This also stops the proxy. */
    cut() {
      server.close();
      links.forEach(sever);
    },
    /** Swallows all bytes, and tells neither side of a close. What is or gets connected stays so for good. */
    hang() {
      isHanging = true;
      for (const link of links) link.isDead = true;
    },
    /** Passes on the next request that `matches(bytes, connection)`, and cuts its connection in place of the answer. */
    loseAnswerTo: (matches) => void (trap = matches),
    restore,
    /** How many hanging connections their clients have not given up. */
    hangingCount: () => [...links].filter(({ isDead, client }) => isDead && client.readable).length,
  };
}
