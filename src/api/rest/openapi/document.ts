import { PROFILE_NAMES } from '../../../model/subscription.js';
import { REST_ROUTES } from '../routes.js';
import { Components } from './components.js';
import { describeProfile } from './describe-profile.js';
import { describeRoute } from './describe-route.js';

/** The REST routes, and the call that each profile makes, in OpenAPI 3.1. */
export function buildOpenApiDocument(): object {
  const components = new Components();
  const paths: Record<string, Record<string, object>> = {};
  for (const route of REST_ROUTES)
    (paths[route.path] ??= {})[route.method.toLowerCase()] = describeRoute(route, components);
  const webhooks = Object.fromEntries(PROFILE_NAMES.map((name) => [name, describeProfile(name, components)]));

  return {
    openapi: '3.1.0',
    info: {
      title: 'Hookwell',
      // Of the API, not of the package: routes and fields are only ever added.
      version: '1',
      description:
        'The REST routes of the gateway, and the webhooks that it sends. The full API is GraphQL, at `/graphql`.',
      license: { name: 'MIT', identifier: 'MIT' },
    },
    paths,
    webhooks,
    components: {
      securitySchemes: {
        key: { type: 'http', scheme: 'bearer', description: "An API key, or a portal link's token." },
        clientCertificate: { type: 'mutualTLS', description: "An integration's registered certificate." },
      },
      schemas: components.schemas,
    },
  };
}
