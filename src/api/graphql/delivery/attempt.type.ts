import { Int, ObjectType } from 'type-graphql';
import { OptionalField, RequiredField } from '../common/decorators.js';
import { DateTime } from '../common/scalars.js';

@ObjectType('Attempt', { description: 'One HTTP call.' })
export class AttemptType {
  @RequiredField(() => Int, 'From 1, across redeliveries.') number!: number;
  @RequiredField(() => DateTime, 'When the call began.') startedAt!: number;
  @RequiredField(() => Int, 'How long it took.') durationMs!: number;
  @RequiredField(() => Boolean, "By the profile's success rule.") succeeded!: boolean;
  @OptionalField(() => Int, 'Null if there was no answer.') responseStatus?: number | null;
  @OptionalField(() => String, 'The start of the answer.') responseBody?: string | null;
  @OptionalField(() => String, "What went wrong, in words that the receiver's owner can act on.") error?:
    string | null;
}
