import { own } from "../../../design/names.ts";
import type { Problem } from "../../../design/problem.ts";
import type { Design } from "../../../design/schema.ts";
import { freeSpot } from "../../canvas/view.ts";
import { addPart, setSetting } from "../../edits/parts.ts";
import { toast } from "../../state/messages.ts";
import { circuitNamed, edit } from "../../state/store.ts";
import type { Point } from "../../../schematic/geometry.ts";

/** Gives a dropped waveform to the source that it fell on, or else to a new one. */
export function openWaveform(
  { design, problems }: { design: Design; problems: Problem[] },
  drop: { at?: Point; part?: string },
): void {
  const source = design.instances.wave;
  const at = drop.at ?? freeSpot();
  edit((draft, circuit) => {
    const target = own(circuitNamed(draft, circuit).instances, drop.part ?? "");
    if (target?.component !== source.component) return [addPart(draft, circuit, source, "wave", at)];
    return setSetting(target, "points", source.settings!.points);
  });
  for (const { message } of problems) toast(message, "warning");
}
