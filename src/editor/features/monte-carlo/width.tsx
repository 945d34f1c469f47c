import type { ReactElement } from "react";
import type { VariableSettings } from "../../../analyses/monte-carlo/schema.ts";
import { GAP, SECTION_OVERRIDES } from "../../../components/cross-section.ts";
import { componentOf } from "../../../components/lookup.ts";
import { splitTarget } from "../../../design/hierarchy.ts";
import type { Design } from "../../../design/schema.ts";
import { TEMPLATES } from "../../../device/templates.ts";
import { allCircuits } from "../../edits/references.ts";
import { attempt, toast } from "../../state/messages.ts";
import { useSolvedDesign } from "../../state/solved-design.ts";
import { edit, editorState } from "../../state/store.ts";
import { Button } from "../../ui/button.tsx";
import { assignSection } from "../device/assign.ts";
import { addSection } from "../device/edits.ts";
import { DEVICE_SETTING, takesSection } from "../device/state.ts";
import { GEOMETRY_SPREAD } from "./model.ts";

/** The guides of each circuit whose indices are typed. A coupler's section needs a gap, which is not ours to guess. */
const plainGuides = (design: Design): [circuit: string | undefined, parts: string[]][] =>
  allCircuits(design).map(([name, circuit]) => [
    name,
    Object.keys(circuit.instances).filter((part) => {
      const component = componentOf(design, circuit, part);
      const isCoupler = component.parameters.some((parameter) => parameter.name === GAP.name);
      return takesSection(component) && !isCoupler && !circuit.instances[part].settings?.[DEVICE_SETTING];
    }),
  ]);

const isOfIndices = ({ target, each }: VariableSettings): boolean =>
  (SECTION_OVERRIDES as readonly string[]).includes(splitTarget(target ?? each ?? "")?.setting ?? "");

function varyWidth(analysis: string): void {
  const { design } = editorState();
  edit((draft) => {
    const section = addSection(draft, TEMPLATES[0]);
    for (const [circuit, parts] of plainGuides(design)) assignSection(draft, circuit, parts, section);
    const target = Object.keys(draft.parameters).find((name) => !Object.hasOwn(design.parameters, name));
    const settings = draft.analyses[analysis] as { variables?: VariableSettings[] };
    const others = (settings.variables ?? []).filter((variable) => !isOfIndices(variable));
    settings.variables = [{ target, distribution: "normal", sigma: GEOMETRY_SPREAD }, ...others];
  });
  toast(
    "The guides are now a 500 × 220 nm silicon strip, whose width varies. Device shows it. Their indices have changed, so tune the circuit again before you run.",
  );
}

/** A guide with typed indices has no width to vary, which nobody would guess from the list of targets. */
export function VaryWidth({ analysis }: { analysis: string }): ReactElement | null {
  const design = useSolvedDesign();
  const hasSections = Object.keys(design.cross_sections ?? {}).length > 0;
  if (hasSections || plainGuides(design).every(([, parts]) => parts.length === 0)) return null;
  return (
    <Button
      tone="quiet"
      className="vary-width"
      title="Gives the guides a cross-section, whose indices come from the mode solver"
      onClick={() => attempt(() => varyWidth(analysis))}
    >
      Vary the guides' width
    </Button>
  );
}
