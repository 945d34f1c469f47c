import { type ReactElement, type ReactNode, useState } from "react";
import type { PhysicsResult } from "../../../analyses/physics/results.ts";
import { formatNumber } from "../../../design/format-number.ts";
import { formatCount } from "../../../design/limits.ts";
import { Button } from "../../ui/button.tsx";
import { DataTable } from "../../ui/layout.tsx";

export interface PageProps {
  /** The analysis's. */
  name: string;
  result: PhysicsResult;
  tabs: ReactNode;
  /** The single figures, for a page that has nothing of its own beside its plot. */
  summary: ReactNode;
}

const PAGE_ROWS = 100;

interface NumberTableProps {
  columns: string[];
  count: number;
  rowAt: (index: number) => (number | null)[];
}

/** Numbers in rows, a hundred at a time. */
export function NumberTable({ columns, count, rowAt }: NumberTableProps): ReactElement {
  const [wanted, setFirst] = useState(0);
  const first = wanted < count ? wanted : 0;
  const end = Math.min(first + PAGE_ROWS, count);
  const rows = Array.from({ length: end - first }, (_, i) =>
    rowAt(first + i).map((value) => formatNumber(value ?? NaN, 6)),
  );
  return (
    <div className="node-table" tabIndex={0}>
      {count > PAGE_ROWS && (
        <div className="inline">
          <Button tone="quiet" disabled={first === 0} onClick={() => setFirst(first - PAGE_ROWS)}>
            Previous
          </Button>
          <span className="hint">
            Rows {formatCount(first + 1)} to {formatCount(end)} of {formatCount(count)}
          </span>
          <Button tone="quiet" disabled={end === count} onClick={() => setFirst(end)}>
            Next
          </Button>
        </div>
      )}
      <DataTable columns={columns} rows={rows} />
    </div>
  );
}
