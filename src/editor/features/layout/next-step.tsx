import { Waves } from "lucide-react";
import type { ReactElement } from "react";
import { attempt } from "../../state/messages.ts";
import { Button } from "../../ui/button.tsx";
import { Empty } from "../../ui/layout.tsx";
import { solveCell } from "../wave/create.ts";
import { SOLVE_KINDS, type SolveKind } from "../wave/model.ts";
import { canHavePorts, chooseTool } from "./actions.ts";
import { useOverview } from "./follow.ts";
import { useOpenCellName } from "./state.ts";
import "../device/device.css";
import "./layout.css";

/** Stands in the results while the design has cells and no circuit. */
export default function NextStep(): ReactElement {
  const [name, overview] = [useOpenCellName(), useOverview()];
  if (name === undefined || !overview?.box || overview.subject.inner !== undefined)
    return <Empty>Once a cell has guides and ports, it can be solved here and used in a circuit.</Empty>;
  if (!overview.ports.some(({ kind }) => kind === "optical")) {
    return (
      <Empty>
        Light needs a way in and out: put a port at the end of each guide, and then solve the cell.
        {canHavePorts() && <Button onClick={() => chooseTool("port")}>Add ports</Button>}
      </Empty>
    );
  }
  return (
    <div className="template-cards layout-next scroll">
      <h2>Solve {name}</h2>
      <p className="hint">That gives its fields and its S parameters, and makes it a part for circuits.</p>
      <ul>
        {Object.entries(SOLVE_KINDS).map(([kind, { title, summary }]) => (
          <li key={kind}>
            <button type="button" onClick={() => attempt(() => solveCell(name, kind as SolveKind))}>
              <b className="inline">
                <Waves size={14} aria-hidden />
                {title}
              </b>
              <span className="hint">{summary}</span>
            </button>
          </li>
        ))}
      </ul>
    </div>
  );
}
