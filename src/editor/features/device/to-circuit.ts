import { useMemo } from "react";
import { componentOf } from "../../../components/lookup.ts";
import { emptyDesign } from "../../../design/empty.ts";
import type { Design, Instance } from "../../../design/schema.ts";
import { fitItems } from "../../canvas/view.ts";
import { addPart, boundsOf, exposePort } from "../../edits/parts.ts";
import { freeKey, snapshot } from "../../edits/records.ts";
import { openPorts } from "../../edits/wires.ts";
import { itemKey, splitItemKey } from "../../state/items.ts";
import { useSolvedDesign } from "../../state/solved-design.ts";
import { edit, goTo, showAnalysis } from "../../state/store.ts";
import { partsUsing } from "./edits.ts";

/** How far under the other parts a new one goes, and how long the canvas takes to appear. */
const [CLEARANCE, APPEARING_MS] = [140, 120];
/** In µm. */
const HALF_BAND = 0.05;

/** Puts around a circuit's only part what it takes to see something. Returns the analysis that shows it. */
export type Furnish = (design: Design, part: string) => string;

/** External ports, and a spectrum that takes in the wavelength. */
export const withSpectrum =
  (wavelength: number | undefined): Furnish =>
  (design, part) => {
    for (const port of openPorts(design, undefined, [part])) exposePort(design, undefined, port);
    const { analyses } = design;
    const name =
      Object.keys(analyses).find((one) => analyses[one].type === "spectrum") ?? freeKey("spectrum", analyses);
    analyses[name] ??= emptyDesign().analyses.spectrum;
    const band = analyses[name].wavelength as { start?: unknown; stop?: unknown } | undefined;
    if (
      band &&
      wavelength !== undefined &&
      (Number(band.start) > wavelength || Number(band.stop) < wavelength)
    )
      [band.start, band.stop] = [-1, 1].map((side) =>
        Number((wavelength + side * Math.min(HALF_BAND, wavelength / 10)).toPrecision(4)),
      );
    return name;
  };

/** Adds a part under all that the top circuit has. Returns its name and, if it was the first, what to look at. */
export function addSolvedPart(
  design: Design,
  part: Instance,
  furnish: Furnish,
): { name: string; analysis?: string } {
  const before = snapshot(design);
  const { parts, ports, notes } = before.schematic ?? {};
  const taken = [parts, ports, notes].flatMap((all) => Object.values(all ?? {}));
  const { centre, high } = boundsOf(taken);
  const at = taken.length === 0 ? centre : { x: centre.x, y: high.y + CLEARANCE };
  const { prefix } = componentOf(before, { ...before, instances: { part } }, "part");
  const { name } = splitItemKey(addPart(design, undefined, part, prefix, at));
  const isFirst = Object.keys({ ...before.instances, ...before.ports }).length === 0;
  return { name, analysis: isFirst ? furnish(design, name) : undefined };
}

export function useIsInUse(section: string): boolean {
  const design = useSolvedDesign();
  return useMemo(() => partsUsing(design, section).length > 0, [design, section]);
}

/** Adds the part and shows it on the schematic. */
export function showInCircuit(part: Instance, furnish: Furnish): void {
  let added: ReturnType<typeof addSolvedPart> | undefined;
  edit((design) => void (added = addSolvedPart(design, part, furnish)));
  goTo([], [itemKey("part", added!.name)]);
  if (added!.analysis !== undefined) showAnalysis(added!.analysis);
  setTimeout(() => fitItems(), APPEARING_MS);
}
