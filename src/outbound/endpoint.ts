import { SECOND } from '../model/clock.js';
import type { Call, Profile, Recipient } from '../profiles/profile.js';
import { profileOf, timeoutSecondsOf } from '../profiles/registry.js';
import { type SubscriptionSigner, subscriptionSigner } from '../profiles/subscription-signer.js';
import type { ConnectionPool } from './connection-pool.js';
import { exchange, type Reply } from './exchange.js';
import { oauth1Authorization } from './oauth1.js';
import { OAuth2Tokens } from './oauth2-tokens.js';
import { recipientOf } from './recipient.js';
import { confidentialTexts, spellingsOf } from './redaction.js';
import { alsoTrustingPublicCas, type Route, routeTo } from './route.js';
import type { SenderDependencies } from './sender-dependencies.js';
import { staticHeaders } from './static-headers.js';
import type { Target } from './target.js';

/** More than the excerpt needs, because reading an answer to its end keeps the connection usable. */
const MAX_ANSWER_BYTES = 16 * 1024;

export interface CallOptions {
  extraHeaders?: string[];
  /** Signs in place of the subscription. A 401 is then the expected answer, and no reason to renew a token. */
  wrongSigner?: SubscriptionSigner;
}

export interface Called {
  reply: Reply;
  /** What to hide wherever the reply is quoted. */
  confidential: readonly string[];
}

/** Signs, authenticates and sends one subscription's calls. What does not change between calls is made once. */
export class Endpoint {
  readonly profile: Profile;
  readonly recipient: Recipient;
  readonly route: Route;
  private readonly timeoutMs: number;
  private readonly sign: SubscriptionSigner;
  private readonly staticHeaders: string[];
  private readonly profileHeaders: [string, (call: Call) => string][];
  private readonly confidential: string[];
  private readonly tokens: OAuth2Tokens | null = null;

  constructor(
    readonly target: Target,
    private readonly pool: ConnectionPool,
    deps: SenderDependencies,
  ) {
    const { settings, credentials } = target;
    const { oauth2, tls = null } = credentials;
    this.profile = profileOf(settings.profile);
    this.recipient = recipientOf(target, deps);
    this.route = routeTo(settings.url, deps.guard, tls);
    this.timeoutMs = timeoutSecondsOf(settings) * SECOND;
    this.sign = subscriptionSigner(settings, credentials);
    this.staticHeaders = staticHeaders(credentials.headers);
    this.profileHeaders = Object.entries(this.profile.headers);
    this.confidential = confidentialTexts(target);
    if (oauth2) {
      const route = routeTo(oauth2.tokenUrl, deps.guard, alsoTrustingPublicCas(tls));
      const tokenEndpoint = { route, parameters: oauth2.parameters, timeoutMs: this.timeoutMs };
      this.tokens = new OAuth2Tokens(tokenEndpoint, pool, deps.clock);
    }
  }

  async call(call: Call, bodyText: string, options?: CallOptions): Promise<Called> {
    const body = Buffer.from(bodyText);
    const headers = this.headersOf(call);
    const signature = (options?.wrongSigner ?? this.sign)(call, body);
    headers.push(this.profile.signatureHeader, typeof signature === 'string' ? signature : await signature);
    if (options?.extraHeaders) headers.push(...options.extraHeaders);

    const deadline = performance.now() + this.timeoutMs;
    if (!this.tokens)
      return { reply: await this.send(headers, body, deadline), confidential: this.confidential };

    const first = await this.sendWithToken(this.tokens, headers, body, deadline);
    if (first.reply.status !== 401 || first.token === null || options?.wrongSigner) return first;
    this.tokens.forget(first.token);
    return this.sendWithToken(this.tokens, headers, body, deadline);
  }

  private headersOf(call: Call): string[] {
    const headers = this.staticHeaders.slice();
    for (const [name, valueOf] of this.profileHeaders) headers.push(name, valueOf(call));
    const { settings, credentials } = this.target;
    if (credentials.oauth1) {
      const request = { method: settings.method, url: this.route.url, now: call.now };
      headers.push('authorization', oauth1Authorization(credentials.oauth1, request));
    }
    return headers;
  }

  private async sendWithToken(
    tokens: OAuth2Tokens,
    headers: string[],
    body: Buffer,
    deadline: number,
  ): Promise<Called & { token: string | null }> {
    const token = await tokens.get(deadline);
    if (typeof token !== 'string') return { reply: token, confidential: this.confidential, token: null };
    const reply = await this.send([...headers, 'authorization', `Bearer ${token}`], body, deadline);
    return { reply, confidential: [...spellingsOf(token), ...this.confidential], token };
  }

  private send(headers: string[], body: Buffer, deadline: number): Promise<Reply> {
    const { method } = this.target.settings;
    return exchange(this.pool, {
      route: this.route,
      method,
      headers,
      body,
      deadline,
      maxBodyBytes: MAX_ANSWER_BYTES,
    });
  }
}
