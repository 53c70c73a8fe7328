import type { ServerResponse } from 'node:http';
import type { z } from 'zod';
import type { ApiKeyKind, Caller } from '../../model/access.js';
import type { Services } from '../services.js';

/** One request that was let in, with its input checked. */
export interface Exchange<Query = unknown> {
  services: Services;
  response: ServerResponse;
  /** Throws on a route that is open to anyone. */
  readonly caller: Caller;
  /** Checks the key again, and counts as another request. */
  readmit: () => Promise<Caller>;
  parameters: Record<string, string>;
  query: Query;
  /** Parsed but not checked, because a route may take several shapes. Undefined if it is empty. */
  body: unknown;
}

export interface Answer {
  description: string;
  schema?: z.ZodType;
  mediaType?: string;
  /** Names and descriptions. */
  headers?: Record<string, string>;
}

/** The router and the OpenAPI document are both made from this. */
export interface RestRoute<Query extends z.ZodObject = z.ZodObject> {
  method: 'GET' | 'POST' | 'PUT' | 'DELETE';
  /** `{name}` stands for one segment. */
  path: string;
  /** A read-only portal link may only GET. */
  callers: readonly ApiKeyKind[] | 'ANYONE';
  operationId: string;
  summary: string;
  /** The names in `path`, and their descriptions. */
  parameters?: Record<string, string>;
  query?: Query;
  body?: { schema: z.ZodType; required: boolean };
  /** By status. An error needs only a description: its body is a problem. */
  answers: Record<number, Answer>;
  handle(exchange: Exchange<z.output<Query>>): Promise<void>;
}

export const INTEGRATIONS: readonly ApiKeyKind[] = ['ADMIN', 'INTEGRATION'];

/** Gives `handle` the type of the route's query. */
export function defineRoute<Query extends z.ZodObject>(route: RestRoute<Query>): RestRoute {
  return route;
}
