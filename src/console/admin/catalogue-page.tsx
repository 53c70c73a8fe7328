import type { ReactNode } from 'react';
import { Page } from '../ui/layout.js';
import { EntityTypesCard } from './entity-types-card.js';
import { EventTypesCard } from './event-types-card.js';

export function CataloguePage(): ReactNode {
  return (
    <Page title="Catalogue" lead="What can be subscribed to, and what its data looks like.">
      <EventTypesCard />
      <EntityTypesCard />
    </Page>
  );
}
