import { PROBLEM } from '../problem.js';
import type { Answer, RestRoute } from '../route.js';
import type { Components } from './components.js';

const FAULTS_WITH_A_KEY: Record<number, Answer> = {
  400: { description: 'The request is malformed.' },
  401: { description: 'The key or certificate is missing, unknown or revoked.' },
  403: { description: 'The key or its grants do not allow this.' },
  429: { description: 'The key is over its rate.', headers: { 'Retry-After': 'Seconds to wait.' } },
};
const FAULTS_WITH_A_BODY: Record<number, Answer> = {
  413: { description: "The body is over the key's limit." },
  415: { description: 'The body is not uncompressed `application/json`.' },
};
const UNAVAILABLE = {
  description: 'The database cannot be reached.',
  headers: { 'Retry-After': 'Seconds to wait.' },
};

/** A route as an operation. */
export function describeRoute(route: RestRoute, components: Components): object {
  const { operationId, summary, callers, body } = route;
  const isOpen = callers === 'ANYONE';
  const answers = {
    ...(!isOpen && FAULTS_WITH_A_KEY),
    ...(body && FAULTS_WITH_A_BODY),
    503: UNAVAILABLE,
    ...route.answers,
  };
  return {
    operationId,
    summary,
    description: isOpen ? 'Needs no key.' : `For keys of the kind ${callers.join(' or ')}.`,
    security: isOpen ? [] : [{ key: [] }, { clientCertificate: [] }],
    parameters: parametersOf(route, components),
    requestBody: body && {
      required: body.required,
      content: { 'application/json': { schema: components.schemaOf(body.schema) } },
    },
    responses: Object.fromEntries(
      Object.entries(answers).map(([status, answer]) => [
        status,
        responseOf(
          Number(status) < 400
            ? answer
            : { ...answer, schema: PROBLEM, mediaType: 'application/problem+json' },
          components,
        ),
      ]),
    ),
  };
}

function parametersOf({ parameters = {}, query }: RestRoute, components: Components): object[] {
  const { properties = {}, required = [] } = query ? components.schemaOf(query) : {};
  return [
    ...Object.entries(parameters).map(([name, description]) => ({
      name,
      in: 'path',
      required: true,
      ...textOf(description),
    })),
    ...Object.entries(properties).map(([name, property]) => {
      const { description, ...schema } = property as { description?: string };
      return { name, in: 'query', required: required.includes(name), description, schema };
    }),
  ];
}

function responseOf(
  { description, schema, mediaType = 'application/json', headers }: Answer,
  components: Components,
): object {
  return {
    description,
    headers:
      headers && Object.fromEntries(Object.entries(headers).map(([name, text]) => [name, textOf(text)])),
    content: schema && { [mediaType]: { schema: components.schemaOf(schema) } },
  };
}

function textOf(description: string): object {
  return { description, schema: { type: 'string' } };
}
