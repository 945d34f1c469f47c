import type { ReactElement } from "react";
import type { Figure, ModeFigures, ModesResult } from "../../../analyses/device/modes-result.ts";
import { formatNumber } from "../../../design/format-number.ts";
import type { FigureRow } from "../../ui/figures.tsx";
import { DataTable, Hint } from "../../ui/layout.tsx";
import { shownAs, textOf } from "./figures.ts";
import "./modes.css";

/** In dB/µm. A wide bend is solved with an absorber too, but loses less than this to it. */
const LEAST_LEAK = 1e-7;

export const kindOf = ({ radiates, loss }: ModeFigures): string =>
  radiates && loss > LEAST_LEAK ? "leaky" : "guided";

interface ModeTableProps {
  result: Pick<ModesResult, "modes" | "uniformAlong">;
  figures: readonly Figure[];
  withKind?: boolean;
  chosen?: number;
  onChoose?: (mode: number) => void;
}

export function ModeTable({ result, figures, withKind, chosen, onChoose }: ModeTableProps): ReactElement {
  return (
    <table className="data-table mode-table" aria-label="Modes">
      <thead>
        <tr>
          <th>Mode</th>
          {figures.map((figure) => {
            const { title, short, unit } = shownAs(figure, result);
            return (
              <th key={figure} title={title}>
                {short} <small>{unit}</small>
              </th>
            );
          })}
          {withKind && <th>Kind</th>}
        </tr>
      </thead>
      <tbody>
        {result.modes.map((mode, i) => (
          <tr key={i} data-chosen={onChoose && i === chosen} onClick={() => onChoose?.(i)}>
            <td>
              {onChoose ? (
                <button type="button" aria-pressed={i === chosen}>
                  {mode.name}
                </button>
              ) : (
                mode.name
              )}
            </td>
            {figures.map((figure) => (
              <td key={figure}>{textOf(figure, mode[figure])}</td>
            ))}
            {withKind && <td>{kindOf(mode)}</td>}
          </tr>
        ))}
      </tbody>
    </table>
  );
}

/** What follows from the modes together: a pair's coupling length, and a bend's loss in a quarter turn. */
export function findingsOf({ couplings, bendRadius, modes }: ModesResult, mode: number): FigureRow[] {
  const { name, loss } = modes[mode];
  const rows = couplings.map(({ polarization, length }): FigureRow => [
    `${polarization.toUpperCase()} coupling length`,
    `${formatNumber(length, 5)} µm`,
    "the length in which all the light crosses from one guide to the other",
  ]);
  if (bendRadius !== undefined)
    rows.push([`${name} loss in 90°`, `${formatNumber((loss * bendRadius * Math.PI) / 2, 3)} dB`]);
  return rows;
}

export function OverlapTable({
  result: { overlaps, modes, crossSection },
}: {
  result: ModesResult;
}): ReactElement {
  const percent = (share: number): string => `${(100 * share).toFixed(2)}%`;
  const rows = overlaps!.power.map((shares, i) => {
    const total = shares.reduce((sum, share) => sum + share, 0);
    return [
      modes[i].name,
      ...shares.map(percent),
      percent(total),
      formatNumber(Number((-10 * Math.log10(total)).toFixed(4)), 4),
    ];
  });
  const into = overlaps!.modes.map(({ name }) => `Into ${name}`);
  return (
    <>
      <DataTable columns={["From", ...into, "Total", "Loss (dB)"]} rows={rows} />
      <Hint>
        The power that passes from {crossSection} into {overlaps!.crossSection}, where the two are butted
        together.
      </Hint>
    </>
  );
}
