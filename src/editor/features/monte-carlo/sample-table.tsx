import { Download } from "lucide-react";
import { type ReactElement, useMemo, useState } from "react";
import type { MonteCarloResult } from "../../../analyses/monte-carlo/result.ts";
import { formatNumber } from "../../../design/format-number.ts";
import { formatCount } from "../../../design/limits.ts";
import { saveColumns } from "../../plot/plot.tsx";
import { Button } from "../../ui/button.tsx";
import { withUnit } from "../metrics/picker.tsx";
import { leastRows } from "./picks.ts";

const [ROWS_SHOWN, COLUMNS_SHOWN] = [100, 30];

interface SampleColumn {
  title: string;
  values: ArrayLike<number>;
  text?: (row: number) => string;
  misses?: (value: number) => boolean;
}

function columnsOf({ samples, distributions, variables, yield: found }: MonteCarloResult): SampleColumn[] {
  const verdict = (row: number): string =>
    samples.failed[row] ? "not solved" : samples.passed[row] ? "yes" : "no";
  const judged = found !== null || samples.failed.includes(1);
  return [
    { title: "Sample", values: samples.number },
    ...(judged
      ? [{ title: "Passes", values: samples.passed, text: verdict, misses: (passed: number) => !passed }]
      : []),
    ...distributions.map(({ name, unit }) => ({
      title: withUnit(name, unit),
      values: samples.metrics[name],
      misses: (value: number) =>
        found?.specs.some(
          ({ metric, min, max }) =>
            metric === name && (value < (min ?? -Infinity) || value > (max ?? Infinity)),
        ) ?? false,
    })),
    ...variables.map(({ target, unit }) => ({
      title: withUnit(target, unit),
      values: samples.values[target],
    })),
  ];
}

interface SampleTableProps {
  name: string;
  result: MonteCarloResult;
  picked: number | undefined;
  onPick: (number: number) => void;
}

/** The samples, sorted by any column. A click picks one. */
export function SampleTable({ name, result, picked, onPick }: SampleTableProps): ReactElement {
  const [order, setOrder] = useState({ column: 0, sign: 1 });
  const { number } = result.samples;
  const all = useMemo(() => columnsOf(result), [result]);
  const rows = useMemo(() => {
    const { values } = all[order.column] ?? all[0];
    return leastRows(values.length, (row) => order.sign * values[row], ROWS_SHOWN);
  }, [all, order]);
  const pickedRow = number.indexOf(picked ?? 0);
  const columns = all.slice(0, COLUMNS_SHOWN);
  const save = (): void => saveColumns(`${name} samples`, all);
  const cut = all.length > columns.length ? `, ${columns.length} of ${formatCount(all.length)} columns` : "";
  return (
    <>
      <div className="trial-table sample-table">
        <table className="data-table" aria-label="Samples">
          <thead>
            <tr>
              {columns.map(({ title }, column) => (
                <th
                  key={column}
                  aria-sort={
                    column === order.column ? (order.sign > 0 ? "ascending" : "descending") : undefined
                  }
                >
                  <button
                    type="button"
                    onClick={() => setOrder({ column, sign: column === order.column ? -order.sign : 1 })}
                  >
                    {title}
                  </button>
                </th>
              ))}
            </tr>
          </thead>
          <tbody>
            {(pickedRow < 0 || rows.includes(pickedRow) ? rows : [pickedRow, ...rows]).map((row) => (
              <tr key={row} aria-current={row === pickedRow} onClick={() => onPick(number[row])}>
                <td>
                  {/* The field beside the table picks any sample, so Tab need not stop at each. */}
                  <button type="button" tabIndex={-1} aria-label={`Pick sample ${number[row]}`}>
                    {number[row]}
                  </button>
                </td>
                {columns.slice(1).map(({ values, text, misses }, column) => (
                  <td key={column} className={misses?.(values[row]) ? "trial-missed" : undefined}>
                    {misses?.(values[row]) && !text && "✗ "}
                    {text?.(row) ?? formatNumber(values[row], 7)}
                  </td>
                ))}
              </tr>
            ))}
          </tbody>
        </table>
      </div>
      <div className="inline sample-table-foot">
        <span className="hint grow">
          {rows.length} of {formatCount(number.length)} samples{cut}. Click a heading to sort.
        </span>
        <Button tone="quiet" icon={Download} onClick={save}>
          All as CSV
        </Button>
      </div>
    </>
  );
}
