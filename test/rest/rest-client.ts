import { checkAgainst, operationOf } from './openapi-document.js';

/** Calls REST routes, and throws if an answer or an accepted body is not as the OpenAPI document says. */
export function restClient({ url, key }: { url: string; key: string | null }) {
  /** A string is sent as the body itself. */
  return async (method: string, path: string, body?: unknown, headers: Record<string, string> = {}) => {
    const sent = body === undefined || typeof body === 'string' ? body : JSON.stringify(body);
    const response = await fetch(url + path, {
      method,
      headers: {
        ...(key !== null && { authorization: `Bearer ${key}` }),
        ...(sent !== undefined && { 'content-type': 'application/json' }),
        ...headers,
      },
      body: sent,
    });
    const text = await response.text();
    const mediaType = response.headers.get('content-type')?.split(';')[0] ?? '';
    const texts = mediaType === 'application/jsonl' ? text.split('\n').slice(0, -1) : [text].filter(Boolean);
    const lines: any[] = texts.map((each) => JSON.parse(each));

    const operation = operationOf(method, path);
    if (operation) {
      const answer = operation.responses[response.status];
      if (!answer)
        throw new Error(`${method} ${path} answered ${response.status}, which is not documented: ${text}`);
      for (const line of lines) checkAgainst(answer.content[mediaType].schema, line);
      if (response.ok && sent)
        checkAgainst(operation.requestBody.content['application/json'].schema, JSON.parse(sent));
    }
    return { status: response.status, headers: response.headers, text, json: lines[0], lines };
  };
}
