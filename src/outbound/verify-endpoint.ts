import { randomBytes, timingSafeEqual } from 'node:crypto';
import type { Clock } from '../model/clock.js';
import { signingOf } from '../profiles/registry.js';
import { subscriptionSigner } from '../profiles/subscription-signer.js';
import type { Endpoint } from './endpoint.js';
import { failureOf } from './failure-of.js';
import { testCall } from './test-call.js';

/** Makes the checks that the subscription's settings call for. Returns why the endpoint failed, or null. */
export async function verifyEndpoint(
  endpoint: Endpoint,
  tenant: string,
  clock: Clock,
): Promise<string | null> {
  if (endpoint.profile.wrongSignatureStatus !== undefined)
    return probeSignatureCheck(endpoint, tenant, clock);
  return endpoint.target.settings.challenge ? challenge(endpoint, tenant, clock) : null;
}

async function probeSignatureCheck(endpoint: Endpoint, tenant: string, clock: Clock): Promise<string | null> {
  const { call, body } = testCall(endpoint, tenant, clock());
  const failure = failureOf(await endpoint.call(call, body), endpoint);
  if (failure !== null) {
    return `The endpoint must accept a correctly signed test call, so it needs the secret first. ${failure}`;
  }

  const { settings, credentials } = endpoint.target;
  const wrongSigner = subscriptionSigner(settings, {
    ...credentials,
    secret: randomText(),
    previousSecret: null,
  });
  const { reply } = await endpoint.call(call, body, { wrongSigner });
  const expected = endpoint.profile.wrongSignatureStatus;
  if (reply.status === expected) return null;
  const outcome =
    reply.status === null ? reply.error : `It answered ${reply.status}: make it check the signature.`;
  return `The endpoint must answer a wrongly signed test call with ${expected}. ${outcome}`;
}

async function challenge(endpoint: Endpoint, tenant: string, clock: Clock): Promise<string | null> {
  const { id, settings, credentials } = endpoint.target;
  const names = endpoint.profile.challengeHeaders;
  const signing = signingOf(settings);
  const answerWith = signing.secret && signing.challengeAnswer;
  if (!names || !answerWith) {
    throw new Error(`Subscription ${id} asks for a challenge, which ${settings.profile} does not have.`);
  }

  const question = randomText();
  const { call, body } = testCall(endpoint, tenant, clock());
  const called = await endpoint.call(call, body, { extraHeaders: [names.question, question] });
  const failure = failureOf(called, endpoint);
  if (failure !== null) return `The endpoint must accept a call with a ${names.question} header. ${failure}`;

  const answer = called.reply.status === null ? undefined : called.reply.headers[names.answer];
  if (answer === undefined)
    return `The endpoint must answer the challenge in a ${names.answer} header. It sent none.`;
  const { secret, previousSecret } = credentials;
  const secrets = [
    secret,
    previousSecret && call.now < previousSecret.expiresAt ? previousSecret.secret : null,
  ];
  if (secrets.some((key) => key !== null && isSame(String(answer), answerWith(key, id, question))))
    return null;
  return `The endpoint's ${names.answer} header is wrong. Check that it has this subscription's key.`;
}

function randomText(): string {
  return randomBytes(32).toString('base64');
}

function isSame(given: string, expected: string): boolean {
  const [one, other] = [Buffer.from(given), Buffer.from(expected)];
  return one.length === other.length && timingSafeEqual(one, other);
}
