/** type-graphql's decorators, in a form that cannot leave the description out. */
import 'reflect-metadata';
import { Arg, Authorized, Field, FieldResolver, Mutation, Query } from 'type-graphql';
import type { ApiKeyKind } from '../../../model/access.js';

type TypeOf = Parameters<typeof Arg>[1] & (() => unknown);
type MemberDecorator = ReturnType<typeof Field>;

export const ADMIN: ApiKeyKind[] = ['ADMIN'];
export const PUBLISHERS: ApiKeyKind[] = ['ADMIN', 'PUBLISHER'];
export const INTEGRATIONS: ApiKeyKind[] = ['ADMIN', 'INTEGRATION'];
export const ANY_KEY: ApiKeyKind[] = ['ADMIN', 'PUBLISHER', 'INTEGRATION'];

interface Shape {
  nullable?: boolean | 'items' | 'itemsAndList';
}

export function RequiredField(type: TypeOf, description: string): MemberDecorator {
  return Field(type, { description });
}

export function OptionalField(type: TypeOf, description: string, defaultValue?: unknown): MemberDecorator {
  return Field(type, { description, nullable: true, defaultValue });
}

export function RequiredArg(name: string, type: TypeOf, description: string): ParameterDecorator {
  return Arg(name, type, { description }) as ParameterDecorator;
}

export function OptionalArg(
  name: string,
  type: TypeOf,
  description: string,
  defaultValue?: unknown,
): ParameterDecorator {
  return Arg(name, type, { description, nullable: true, defaultValue }) as ParameterDecorator;
}

export function ResolvedField(type: TypeOf, description: string, shape: Shape = {}): MethodDecorator {
  return FieldResolver(type, { description, ...shape });
}

/** A query cannot be declared without saying which kinds of key may ask it. */
export function QueryFor(
  kinds: ApiKeyKind[],
  type: TypeOf,
  description: string,
  shape: Shape = {},
): MethodDecorator {
  return both(Authorized(kinds), Query(type, { description, ...shape }));
}

export function MutationFor(kinds: ApiKeyKind[], type: TypeOf, description: string): MethodDecorator {
  return both(Authorized(kinds), Mutation(type, { description }));
}

function both(first: MethodDecorator, second: MethodDecorator): MethodDecorator {
  return (target, name, descriptor) => {
    first(target, name, descriptor);
    second(target, name, descriptor);
  };
}
