import { Fragment, type ReactElement } from "react";
import { type PartKind, partsFor } from "../../../analyses/physics/part.ts";
import type { PhysicsResult } from "../../../analyses/physics/results.ts";
import { findComponent } from "../../../components/registry.ts";
import { quote } from "../../../design/problem.ts";
import { toast } from "../../state/messages.ts";
import { editorState } from "../../state/store.ts";
import { MenuItem, MenuSeparator } from "../../ui/menu.tsx";
import { UseInCircuit } from "../../ui/use-in-circuit.tsx";
import { showInCircuit, useIsInUse } from "../device/to-circuit.ts";
import { furnishingOf, partFrom } from "./new-part.ts";

const titleOf = (kind: PartKind): string => (kind === "ring" ? "Ring modulator" : findComponent(kind)!.title);

function place(result: PhysicsResult, kind: PartKind, linked: boolean): void {
  const part = partFrom(editorState().design, result, kind, linked);
  const lacks = result.type === "electrodes" && part.settings?.v_piL !== undefined;
  showInCircuit(part, furnishingOf(result, kind));
  const said = [
    linked && `The part follows the cross-section ${quote(result.crossSection)}.`,
    lacks && "Electrodes alone give no VπL, so set v_piL yourself.",
  ].filter(Boolean);
  if (said.length > 0) toast(said.join(" "));
}

/** Turns a result into a part on the schematic. */
export function PartButtons({
  result,
  partial,
}: {
  result: PhysicsResult;
  partial: boolean;
}): ReactElement | null {
  const isInUse = useIsInUse(result.crossSection);
  if (result.type === "solar_cell" || (result.uniform && !result.mode)) return null;
  const kinds = partial ? [] : partsFor(result);
  const first = kinds.at(0);
  const lack = partial
    ? "The solve must finish first."
    : result.mode
      ? "The sweep must change the mode's phase."
      : "Choose a mode in the form first.";
  return (
    <UseInCircuit
      disabled={!first}
      isInUse={isInUse}
      title={first ? `${titleOf(first)} that follows this cross-section` : lack}
      onUse={() => place(result, first!, true)}
    >
      {[true, false].map((linked) => (
        <Fragment key={String(linked)}>
          {!linked && <MenuSeparator />}
          {kinds.map((kind) => (
            <MenuItem key={kind} onSelect={() => place(result, kind, linked)}>
              {titleOf(kind)}
              {!linked && ", fixed at these figures"}
            </MenuItem>
          ))}
        </Fragment>
      ))}
    </UseInCircuit>
  );
}
