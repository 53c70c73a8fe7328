import { Ctx, Int, Resolver } from 'type-graphql';
import { resyncBuckets } from '../../../recovery/digest-buckets.js';
import { resyncDigest } from '../../../recovery/digest.js';
import { INTEGRATIONS, OptionalArg, QueryFor, RequiredArg } from '../common/decorators.js';
import type { Context } from '../context.js';
import { ResyncBucketPage, ResyncDigest } from './digest.type.js';

const TENANT = RequiredArg('tenant', () => String, "The tenant's code.");

@Resolver()
export class DigestResolver {
  @QueryFor(
    INTEGRATIONS,
    () => ResyncDigest,
    'A count and an order-independent hash of ids and versions for each entity type that the caller may read. ' +
      'It reads every entity of those types, so ask sparingly.',
  )
  resyncDigest(
    @Ctx() { services, caller }: Context,
    @TENANT tenant: string,
    @OptionalArg(
      'entityTypes',
      () => [String],
      'As in `resync`. With `cursor`, the ones that it was issued for.',
    )
    entityTypes: string[] | null,
    @OptionalArg(
      'cursor',
      () => String,
      'A cursor of `resync`: describe a copy that has reached it. Default: the present state.',
    )
    cursor: string | null,
    @OptionalArg('type', () => String, 'Only this one of the types.') type: string | null,
    @OptionalArg('bucketCount', () => Int, 'Splits each type into 1 to 4096 buckets.', 1)
    bucketCount: number | null,
  ): Promise<object> {
    return resyncDigest(services, caller, {
      tenant,
      entityTypes,
      cursor,
      type,
      bucketCount: bucketCount ?? 1,
    });
  }

  @QueryFor(
    INTEGRATIONS,
    () => ResyncBucketPage,
    'The entities in the buckets where a copy differs from `resyncDigest`. A type outside the grant or `entityTypes` has none.',
  )
  resyncBuckets(
    @Ctx() context: Context,
    @TENANT tenant: string,
    @OptionalArg('entityTypes', () => [String], 'As in `resync`.') entityTypes: string[] | null,
    @RequiredArg('type', () => String, "The entities' type.") type: string,
    @RequiredArg('bucketCount', () => Int, 'As it was given to `resyncDigest`.') bucketCount: number,
    @RequiredArg('buckets', () => [Int], 'The indexes of the buckets.') buckets: number[],
    @OptionalArg('first', () => Int, 'At most 1000. A page can end early.', 500) first: number,
    @OptionalArg('after', () => String, 'The `cursor` of the previous page.') after: string | null,
  ): Promise<object> {
    const request = { tenant, entityTypes, type, bucketCount, buckets, first, after };
    return context.readEntities(
      () => resyncBuckets(context.services, context.caller, request),
      (page) => page.entities,
    );
  }
}
