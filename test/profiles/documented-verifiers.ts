import { mkdir, mkdtemp, readFile, rm, writeFile } from 'node:fs/promises';
import type { IncomingHttpHeaders } from 'node:http';
import { join } from 'node:path';
import { fileURLToPath, pathToFileURL } from 'node:url';

export interface SignedRequest {
  headers: IncomingHttpHeaders;
  body: Buffer;
}

/** Returns the payload or throws. `key` is a secret, a key set, or `{subscriptionId, publicKey}`. */
export type Verifier = (request: SignedRequest, key: unknown) => unknown;
export type ChallengeAnswerer = (request: SignedRequest, secret: string) => Record<string, string>;

const PAGE = fileURLToPath(new URL('../../docs/profiles.md', import.meta.url));
/** Under node_modules, so that a snippet's imports resolve and no tool takes it for source. */
const SNIPPETS = fileURLToPath(new URL('../../node_modules/.cache', import.meta.url));

/** The `verify` function that the manual gives under a heading: a profile's name, or "Ed25519". */
export async function documentedVerifier(heading: string): Promise<Verifier> {
  return (await importSnippet<{ verify: Verifier }>(heading)).verify;
}

export async function documentedChallengeAnswerer(): Promise<ChallengeAnswerer> {
  return (await importSnippet<{ answerChallenge: ChallengeAnswerer }>('Challenge')).answerChallenge;
}

export async function documentedBody(heading: string): Promise<Record<string, unknown>> {
  return JSON.parse(await codeUnder(heading, 'json')) as Record<string, unknown>;
}

async function codeUnder(heading: string, language: string): Promise<string> {
  const sections = (await readFile(PAGE, 'utf8')).split(/^#+ /m);
  const section = sections.find((text) => text.startsWith(`${heading}\n`));
  const code = section?.split(`\`\`\`${language}\n`)[1]?.split('```')[0];
  if (!code) throw new Error(`docs/profiles.md has no ${language} block under "${heading}".`);
  return code;
}

async function importSnippet<Exports>(heading: string): Promise<Exports> {
  await mkdir(SNIPPETS, { recursive: true });
  const folder = await mkdtemp(join(SNIPPETS, 'snippet-'));
  try {
    const file = join(folder, 'snippet.mjs');
    await writeFile(file, await codeUnder(heading, 'js'));
    return (await import(pathToFileURL(file).href)) as Exports;
  } finally {
    await rm(folder, { recursive: true });
  }
}
