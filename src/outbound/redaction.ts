import type { Target } from './target.js';

/** Hiding shorter values, such as "1" or "true", would garble answers and protect nothing. */
const SHORTEST_HIDDEN = 8;

/** What must not be stored when a receiver echoes the request, longest first. */
export function confidentialTexts({ settings, credentials }: Target): string[] {
  const { secret, previousSecret, headers, oauth1, oauth2 } = credentials;
  const { search, searchParams } = new URL(settings.url);
  const texts = [
    secret,
    previousSecret?.secret,
    // The last word is the token of a value such as "Bearer …".
    ...headers.flatMap(({ value }) => [value, value.trim().split(' ').at(-1)]),
    oauth1?.consumerKey,
    oauth1?.consumerSecret,
    oauth1?.accessToken,
    oauth1?.tokenSecret,
    ...Object.values(oauth2?.parameters ?? {}),
    search.slice(1),
    ...searchParams.values(),
  ].filter((text): text is string => typeof text === 'string' && text.length >= SHORTEST_HIDDEN);
  const spellings = texts.flatMap((text) => [
    text,
    encodeURIComponent(text),
    JSON.stringify(text).slice(1, -1),
  ]);
  return [...new Set(spellings)].sort((one, other) => other.length - one.length);
}

export function redact(text: string, confidential: readonly string[]): string {
  return confidential.reduce(
    (rest, hidden) => (hidden.length < SHORTEST_HIDDEN ? rest : rest.replaceAll(hidden, '[redacted]')),
    text,
  );
}
