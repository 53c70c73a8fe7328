import { ID, Int, ObjectType } from 'type-graphql';
import { RequiredField } from '../common/decorators.js';
import { EntityType } from '../entity/entity.type.js';

const HASH =
  "The XOR of each entity's hash, as 16 hex digits. An entity's hash is the first 8 bytes of the SHA-256 of " +
  'its id in UTF-8, a line feed and its version.';

@ObjectType({ description: 'The live entities in one bucket of a type.' })
export class BucketDigest {
  @RequiredField(
    () => Int,
    'The first 4 bytes of the SHA-256 of their ids, big-endian, modulo `bucketCount`.',
  )
  index!: number;
  @RequiredField(() => Int, 'How many there are.') count!: number;
  @RequiredField(() => String, HASH) hash!: string;
}

@ObjectType({ description: 'The live entities of one type.' })
export class EntityTypeDigest {
  @RequiredField(() => String, "The entities' type.") type!: string;
  @RequiredField(() => Int, 'How many there are.') count!: number;
  @RequiredField(() => String, HASH) hash!: string;
  @RequiredField(() => [BucketDigest], 'The buckets that are not empty, by index.') buckets!: BucketDigest[];
}

@ObjectType({ description: 'Names an entity within a tenant.' })
export class EntityReference {
  @RequiredField(() => String, "The entity's type.") type!: string;
  @RequiredField(() => ID, "The producer's id for it.") id!: string;
}

@ObjectType({ description: 'Counts and hashes by which a receiver proves its copy without downloading it.' })
export class ResyncDigest {
  @RequiredField(() => String, 'Decimal digits. The digest counts the entities up to this version.')
  throughVersion!: string;
  @RequiredField(() => [EntityTypeDigest], 'The types that have such entities.') types!: EntityTypeDigest[];
  @RequiredField(
    () => [EntityReference],
    'Written or deleted after `throughVersion`, and so not counted. Leave them out of your own sums too. At most 10,000.',
  )
  changed!: EntityReference[];
  @RequiredField(
    () => Boolean,
    'False if `changed` may be incomplete. A difference can then be a false alarm.',
  )
  exact!: boolean;
}

@ObjectType({ description: 'A step through the entities of some buckets.' })
export class ResyncBucketPage {
  @RequiredField(() => [EntityType], 'Their latest state, tombstones included. Can be empty before the end.')
  entities!: EntityType[];
  @RequiredField(() => String, 'For `after` in the next call. It is not a cursor for `resync`.')
  cursor!: string;
  @RequiredField(() => Boolean, 'False on the last page.') hasMore!: boolean;
}
