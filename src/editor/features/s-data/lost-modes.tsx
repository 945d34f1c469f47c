import type { ReactElement } from "react";
import { own, splitPortReference } from "../../../design/names.ts";
import { quote } from "../../../design/problem.ts";
import { keepingMode, plainMap } from "../../../formats/s-data/wave-map.ts";
import { shortened } from "../../../schematic/caption.ts";
import { wiresOf } from "../../edits/wires.ts";
import { attempt } from "../../state/messages.ts";
import { useSolvedDesign } from "../../state/solved-design.ts";
import { edit, openCircuit, useEditor } from "../../state/store.ts";
import { Button } from "../../ui/button.tsx";
import { Hint, Section } from "../../ui/layout.tsx";
import { remapData } from "./edits.ts";
import { importedData } from "./parts.ts";
import { modeCount, modeLabel } from "./wave-table.tsx";

/** For a part at which a mode is lost. Foundry files often hold TE and TM, where the circuit needs only the first. */
export default function LostModes({ name }: { name: string }): ReactElement[] {
  const design = useSolvedDesign();
  const circuit = openCircuit({ design, trail: useEditor(({ trail }) => trail) });
  const neighbours = wiresOf(circuit)
    .map((ends) => ends.map((end) => splitPortReference(end).instance))
    .flatMap((ends) => (ends.includes(name) ? ends.filter((end) => end !== name) : []))
    .map((other) => own(circuit.instances, other));
  return importedData(design)
    .filter(([key, data]) => modeCount(data) > 1 && neighbours.some((part) => part?.settings?.data === key))
    .map(([key, data]) => (
      <Section key={key} title="Lost modes">
        <Hint>
          {quote(shortened(key))} has more modes than this part. That does no harm if you need only{" "}
          {modeLabel(data, 0)}.
        </Hint>
        <div>
          <Button
            onClick={() =>
              attempt(() => edit((draft) => remapData(draft, key, keepingMode(plainMap(data), 0))))
            }
          >
            Keep only {modeLabel(data, 0)} of the data
          </Button>
        </div>
      </Section>
    ));
}
