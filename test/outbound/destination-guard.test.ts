import { describe, expect, test } from '@jest/globals';
import { DestinationGuard, isCidr } from '../../src/outbound/destination-guard.js';
import { startReceiver } from './receiver.js';
import { message, senderWith, sendTo, targetFor } from './sending.js';

const PUBLIC = '93.184.215.14';

function guardWith(allowed: string[], ...addresses: string[]): DestinationGuard {
  return new DestinationGuard(allowed, () => Promise.resolve(addresses));
}

// These only ask the guard for its verdict: nothing connects.
describe('when a URL is saved', () => {
  test.each([
    ...['127.0.0.1', '10.1.2.3', '172.16.0.1', '192.168.1.1', '169.254.1.1', '100.64.0.1', '0.0.0.0'],
    ...['224.0.0.1', '255.255.255.255', '198.18.0.1', '192.0.2.1', '168.63.129.16'],
    ...['2130706433', '0177.0.0.1', '0x7f.1', '127.1', '127.0.0.1.', '①②⑦.0.0.1'],
    ...['[::1]', '[::]', '[fe80::1]', '[fd00::1]', '[ff02::1]', '[2001:db8::1]'],
    ...[
      '[::ffff:127.0.0.1]',
      `[::ffff:${PUBLIC}]`,
      '[::10.0.0.1]',
      '[64:ff9b::a00:1]',
      '[2002:a00:1::]',
      '[2001::1]',
    ],
  ])('%s is refused', async (host) => {
    expect(await guardWith([]).refusalOf(new URL(`https://${host}/`))).toMatch(
      /private or reserved.*HOOKWELL_ALLOW_DESTINATIONS/,
    );
  });

  test.each([PUBLIC, '[2606:2800:21f::1]', 'public.test'])(
    '%s is accepted, but only over HTTPS',
    async (host) => {
      const guard = guardWith(['10.0.0.0/8'], PUBLIC);
      expect(await guard.refusalOf(new URL(`https://${host}/`))).toBeNull();
      expect(await guard.refusalOf(new URL(`http://${host}/`))).toMatch(/Plain HTTP/);
    },
  );

  test('a private name is refused without telling its address', async () => {
    const refusal = await guardWith([], '10.9.8.7', 'fe80::1%eth0').refusalOf(
      new URL('https://intranet.test/'),
    );
    expect(refusal).toMatch(/intranet\.test leads to a private/);
    expect(refusal).not.toContain('10.9.8.7');
  });

  test('an allowed network is accepted, also over HTTP, and its neighbour is not', async () => {
    const guard = guardWith(['10.1.0.0/16', 'fd00::/8'], '10.1.0.9');
    for (const url of [
      'http://10.1.2.3/',
      'https://[::ffff:10.1.2.3]/',
      'http://[fd00::1]/',
      'http://intranet.test/',
    ]) {
      expect(await guard.refusalOf(new URL(url))).toBeNull();
    }
    expect(await guard.refusalOf(new URL('https://10.2.0.1/'))).toMatch(/private/);
  });

  test.each([
    ['fails', () => Promise.reject(new Error('ENOTFOUND'))],
    ['hangs', () => new Promise<string[]>(() => undefined)],
  ])('a name whose lookup %s is accepted over HTTPS only', async (_name, resolve) => {
    const guard = new DestinationGuard(['10.0.0.0/8'], resolve);
    const refusals = await Promise.all(
      ['https://new.test/', 'http://new.test/'].map((url) => guard.refusalOf(new URL(url))),
    );
    expect(refusals).toEqual([null, expect.stringMatching(/Plain HTTP/)]);
  });

  test('the system resolver finds localhost private', async () => {
    expect(await new DestinationGuard([]).refusalOf(new URL('https://localhost/'))).toMatch(/private/);
  });
});

describe("a socket's lookup", () => {
  function lookUp(guard: DestinationGuard, url: string, all = true): Promise<unknown> {
    return new Promise((resolve) => {
      guard.lookupFor(new URL(url))(new URL(url).hostname, { all }, (error, found) =>
        resolve(error?.message ?? found),
      );
    });
  }

  test('gets only the addresses that may be called', async () => {
    const guard = guardWith([], '10.0.0.1', PUBLIC, '::ffff:10.0.0.1');
    expect(await lookUp(guard, 'https://mixed.test/')).toEqual([{ address: PUBLIC, family: 4 }]);
    expect(await lookUp(guard, 'https://mixed.test/', false)).toBe(PUBLIC);
    expect(await lookUp(guard, 'http://mixed.test/')).toMatch(/Plain HTTP/);
  });

  test('shares one question with the lookups beside it', async () => {
    let questions = 0;
    const guard = new DestinationGuard([], () => Promise.resolve([`93.184.215.${++questions}`]));
    await Promise.all([lookUp(guard, 'https://a.test/'), lookUp(guard, 'https://a.test/')]);
    expect(await lookUp(guard, 'https://a.test/', false)).toBe('93.184.215.2');
  });
});

describe('when connecting', () => {
  test.each(['127.0.0.1', '2130706433', '0177.0.0.1', '[::ffff:127.0.0.1]', 'receiver.test'])(
    '%s is refused once its network is no longer allowed',
    async (host) => {
      const receiver = await startReceiver();
      const result = await sendTo(
        `https://${host}:${receiver.port}/`,
        {},
        { guard: guardWith([], '127.0.0.1') },
      );
      expect(result).toMatchObject({ succeeded: false, error: expect.stringMatching(/private or reserved/) });
      expect(receiver.sockets).toHaveLength(0);
    },
  );

  test('a name whose answer has turned private is refused', async () => {
    const receiver = await startReceiver();
    const url = `https://rebinding.test:${receiver.port}/`;
    let address = PUBLIC;
    const guard = new DestinationGuard([], () => Promise.resolve([address]));
    expect(await guard.refusalOf(new URL(url))).toBeNull();
    address = '127.0.0.1';
    expect((await sendTo(url, {}, { guard })).error).toMatch(/private or reserved/);
    expect(receiver.sockets).toHaveLength(0);
  });

  test('an international name is called on its allowed address, under its Punycode name', async () => {
    const receiver = await startReceiver();
    const target = await targetFor(` HTTP://Bücher.test:${receiver.port}/hook `);
    await senderWith({ guard: guardWith(['127.0.0.1/32'], '::1', '127.0.0.1') }).send(target, message());
    expect(receiver.only().headers.host).toBe(`xn--bcher-kva.test:${receiver.port}`);
  });
});

test('a CIDR is an address in its usual form and a prefix that fits it', () => {
  const texts = [
    '10.0.0.0/8',
    '::1/128',
    '0.0.0.0/0',
    '10.0.0.1',
    '10.0.0.0/33',
    '010.0.0.0/8',
    '10/8',
    'localhost/8',
    '',
  ];
  expect(texts.filter(isCidr)).toEqual(['10.0.0.0/8', '::1/128', '0.0.0.0/0']);
});
