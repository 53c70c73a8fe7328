import { Fault } from '../../model/fault.js';
import { HttpFault } from '../http/responses.js';
import type { RestRoute } from './route.js';
import { REST_ROUTES } from './routes.js';

const PATTERNS = REST_ROUTES.map(({ path }) => ({
  template: path,
  pattern: new RegExp(`^${path.replaceAll('.', '\\.').replace(/\{(\w+)\}/g, '(?<$1>[^/]+)')}/?$`),
}));

/** Null if the path is none of the REST API's. */
export function findRoute(
  method: string,
  path: string,
): { route: RestRoute; parameters: Record<string, string> } | null {
  const found = PATTERNS.find(({ pattern }) => pattern.test(path));
  if (!found) return null;

  const routes = REST_ROUTES.filter((route) => route.path === found.template);
  const route = routes.find((each) => methodsOf(each).includes(method));
  if (!route) {
    const allow = routes.flatMap(methodsOf).join(', ');
    throw new HttpFault('BAD_USER_INPUT', `This path takes only ${allow}.`, 405, { allow });
  }
  const segments = Object.entries(found.pattern.exec(path)!.groups ?? {});
  return { route, parameters: Object.fromEntries(segments.map(([name, text]) => [name, decode(text)])) };
}

function methodsOf({ method }: RestRoute): string[] {
  return method === 'GET' ? ['GET', 'HEAD'] : [method];
}

function decode(segment: string): string {
  try {
    return decodeURIComponent(segment);
  } catch {
    throw new Fault('BAD_USER_INPUT', 'The path is not percent-encoded UTF-8. Write a "%" as "%25".');
  }
}
