/** The latest state of a record, or its tombstone. */
export interface Entity {
  tenant: string;
  type: string;
  id: string;
  /** The tenant's position when it last changed. */
  version: number;
  deleted: boolean;
  dataJson: string | null;
  updatedAt: number;
}
