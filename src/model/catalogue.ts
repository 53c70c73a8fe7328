export interface EventType {
  name: string;
  description: string | null;
  group: string | null;
  exampleJson: string | null;
  /** A JSON Schema for the event's data. */
  schemaJson: string | null;
  removedAt: number | null;
}

export interface LinkTemplate {
  apiVersion: string;
  /** A URL with `{id}`, and optionally `{tenant}` and `{type}`. */
  template: string;
}

export interface EntityType {
  name: string;
  description: string | null;
  linkTemplates: LinkTemplate[];
  removedAt: number | null;
}
