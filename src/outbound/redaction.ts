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
  return [...new Set(texts.flatMap(spellingsOf))].sort((one, other) => other.length - one.length);
}

/** As it is, in a URL, and in JSON as the common libraries write it. */
export function spellingsOf(text: string): string[] {
  const json = JSON.stringify(text).slice(1, -1);
  const hexOf = (character: string): string => character.charCodeAt(0).toString(16).padStart(4, '0');
  const php = json.replaceAll('/', '\\/');
  const dotNet = json.replace(/\\"|[+<>&'`]/g, (escaped) => `\\u${hexOf(escaped.at(-1)!).toUpperCase()}`);
  const gson = json.replace(/[=<>&']/g, (character) => `\\u${hexOf(character)}`);
  const go = json.replace(/[<>&]/g, (character) => `\\u${hexOf(character)}`);
  return [text, encodeURIComponent(text), json, php, dotNet, gson, go];
}

export function redact(text: string, confidential: readonly string[]): string {
  return confidential.reduce(
    (rest, hidden) => (hidden.length < SHORTEST_HIDDEN ? rest : rest.replaceAll(hidden, '[redacted]')),
    text,
  );
}
