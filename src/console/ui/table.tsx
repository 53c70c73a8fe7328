import type { ReactNode } from 'react';
import type { Pages } from '../api/queries.js';
import { Loaded } from './loaded.js';

export interface Column<Row> {
  title: string;
  cell: (row: Row) => ReactNode;
  /** In place of the title, which stays the cell's label on a phone. */
  header?: ReactNode;
  kind?: 'main' | 'number' | 'actions' | 'select' | 'tight';
}

interface TableProps<Row> {
  label: string;
  columns: (Column<Row> | false)[];
  keyOf: (row: Row) => string;
  empty?: ReactNode;
}

export function Table<Row>({
  label,
  columns,
  keyOf,
  empty,
  rows,
}: TableProps<Row> & { rows: readonly Row[] }): ReactNode {
  if (rows.length === 0) return empty;
  const shown = columns.filter((column) => column !== false);
  return (
    <table aria-label={label}>
      <thead>
        <tr>
          {shown.map(({ title, header, kind }) => (
            <th key={title} scope="col" className={kind}>
              {header ?? <span className={kind === 'actions' ? 'unseen' : undefined}>{title}</span>}
            </th>
          ))}
        </tr>
      </thead>
      <tbody>
        {rows.map((row) => (
          <tr key={keyOf(row)}>
            {shown.map(({ title, cell, kind }) => (
              <td key={title} className={kind} data-label={title}>
                <div>{cell(row)}</div>
              </td>
            ))}
          </tr>
        ))}
      </tbody>
    </table>
  );
}

export function PagedTable<Row>({ pages, ...table }: TableProps<Row> & { pages: Pages<Row> }): ReactNode {
  return (
    <>
      <Loaded query={pages}>{(rows) => <Table {...table} rows={rows} />}</Loaded>
      <LoadMore pages={pages} />
    </>
  );
}

export function LoadMore({ pages: { loadMore } }: { pages: Pages<unknown> }): ReactNode {
  return (
    loadMore && (
      <div className="table-foot">
        <button type="button" onClick={loadMore}>
          Load more
        </button>
      </div>
    )
  );
}
