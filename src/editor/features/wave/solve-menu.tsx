import { Waves } from "lucide-react";
import type { ReactElement } from "react";
import { Button } from "../../ui/button.tsx";
import { Menu, MenuItem } from "../../ui/menu.tsx";
import { solveCell } from "./create.ts";
import { SOLVE_KINDS, type SolveKind } from "./model.ts";

export default function SolveMenu({ cell }: { cell: string }): ReactElement {
  const trigger = (
    <Button tone="primary" icon={Waves} aria-label="Solve this cell">
      Solve
    </Button>
  );
  return (
    <Menu align="end" trigger={trigger}>
      {Object.entries(SOLVE_KINDS).map(([kind, { title, summary }]) => (
        <MenuItem key={kind} detail={summary} onSelect={() => solveCell(cell, kind as SolveKind)}>
          {title}
        </MenuItem>
      ))}
    </Menu>
  );
}
