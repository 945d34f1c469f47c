import { ChevronDown, Plus } from "lucide-react";
import { Fragment, type ReactElement } from "react";
import { type PartKind, partsFor } from "../../../analyses/physics/part.ts";
import type { PhysicsResult } from "../../../analyses/physics/results.ts";
import { quote } from "../../../design/problem.ts";
import { fitItems } from "../../canvas/view.ts";
import { addPart, boundsOf } from "../../edits/parts.ts";
import { attempt, toast } from "../../state/messages.ts";
import { CIRCUIT_WORKSPACE, edit, editorState, openCircuit, showWorkspace } from "../../state/store.ts";
import { Button, IconButton } from "../../ui/button.tsx";
import { Menu, MenuItem } from "../../ui/menu.tsx";
import { partFrom } from "./new-part.ts";

const PARTS: Readonly<Record<PartKind, { title: string; prefix: string }>> = {
  thermal_phase_shifter: { title: "Thermal phase shifter", prefix: "heater" },
  phase_modulator: { title: "Phase modulator", prefix: "pm" },
  ring: { title: "Ring modulator", prefix: "ring" },
  terminated_modulator: { title: "Travelling-wave modulator", prefix: "tw" },
};

/** How far under the other parts a new one goes, and how long the canvas takes to appear. */
const [CLEARANCE, APPEARING_MS] = [140, 120];

function place(result: PhysicsResult, kind: PartKind, linked: boolean): void {
  const taken = Object.values(openCircuit(editorState()).schematic?.parts ?? {});
  const at =
    taken.length === 0
      ? { x: 0, y: 0 }
      : { x: boundsOf(taken).centre.x, y: boundsOf(taken).high.y + CLEARANCE };
  const part = partFrom(editorState().design, result, kind, linked);
  edit((design, circuit) => [addPart(design, circuit, part, PARTS[kind].prefix, at)]);
  showWorkspace(CIRCUIT_WORKSPACE);
  setTimeout(() => fitItems(), APPEARING_MS);
  const lacks = result.type === "electrodes" && part.settings?.v_piL !== undefined;
  const said = [
    linked && `The part follows the cross-section ${quote(result.crossSection)}.`,
    lacks && "Electrodes alone give no VπL, so set v_piL yourself.",
  ].filter(Boolean);
  if (said.length > 0) toast(said.join(" "));
}

/** Turns a result into a part on the canvas. */
export function PartButtons({
  result,
  partial,
}: {
  result: PhysicsResult;
  partial: boolean;
}): ReactElement | null {
  if (result.type === "solar_cell" || (result.uniform && !result.mode)) return null;
  const kinds = partial ? [] : partsFor(result);
  const first = kinds.at(0);
  const lack = result.mode
    ? "The sweep must finish, and change the mode's phase."
    : "Choose a mode in the form first.";
  return (
    <div className="part-buttons">
      <Button
        icon={Plus}
        disabled={!first}
        title={first ? `${PARTS[first].title} that follows this cross-section` : lack}
        onClick={() => attempt(() => place(result, first!, true))}
      >
        Add to the circuit
      </Button>
      <Menu trigger={<IconButton icon={ChevronDown} label="Other parts" disabled={!first} />}>
        {kinds.map((kind) => (
          <Fragment key={kind}>
            <MenuItem detail="Follows the cross-section" onSelect={() => place(result, kind, true)}>
              {PARTS[kind].title}
            </MenuItem>
            <MenuItem detail="Keeps the present figures" onSelect={() => place(result, kind, false)}>
              {PARTS[kind].title}, fixed
            </MenuItem>
          </Fragment>
        ))}
      </Menu>
    </div>
  );
}
