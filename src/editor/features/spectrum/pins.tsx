import { Pin as PinIcon, Undo2, X } from "lucide-react";
import type { ReactElement } from "react";
import { formatMeasure } from "../../../design/format-number.ts";
import type { Design, Pin } from "../../../design/schema.ts";
import { freeKey } from "../../edits/records.ts";
import type { Action } from "../../extensions.ts";
import { tryReadTarget } from "../../sliders/model.ts";
import { edit, editorState, useEditor } from "../../state/store.ts";
import { IconButton } from "../../ui/button.tsx";
import { Section } from "../../ui/layout.tsx";
import { useLive } from "./live.ts";

/** Named after where the sliders stand, which is most likely what is being compared. */
function pinName(design: Design): string {
  const positions = Object.entries(design.sliders ?? {}).flatMap(([target, { unit }]) => {
    const reading = tryReadTarget(design, target, unit);
    return "value" in reading ? [`${target} ${formatMeasure(reading.value.re, reading.unit, 5)}`] : [];
  });
  const name = positions.join(", ");
  return name && name.length < 48 && !Object.hasOwn(design.pins ?? {}, name)
    ? name
    : freeKey("pin 1", design.pins);
}

function pinNow(): void {
  const { design } = editorState();
  const { parameters, instances, connections, subcircuits } = design;
  const ports = useLive.getState().drawn?.request.previewPorts ?? design.ports;
  const pin: Pin = { parameters, instances, connections, ports, ...(subcircuits && { subcircuits }) };
  edit((draft) => void (draft.pins = { ...draft.pins, [pinName(design)]: pin }));
}

export const PIN: Action = {
  label: "Pin the curves to compare",
  menu: "View",
  group: "plot",
  keys: ["Shift+P"],
  icon: PinIcon,
  applies: ({ design }) => Object.keys(design.instances).length > 0,
  run: pinNow,
};

/** Puts back the values that a pin had, for the parameters and parts that are still there. */
function restore(design: Design, pin: Pin): void {
  for (const [name, value] of Object.entries(pin.parameters))
    if (Object.hasOwn(design.parameters, name)) design.parameters[name] = value;
  for (const [name, instance] of Object.entries(pin.instances)) {
    if (Object.hasOwn(design.instances, name) && design.instances[name].component === instance.component)
      design.instances[name] = instance;
  }
}

export function Pins(): ReactElement | null {
  const pins = Object.entries(useEditor(({ design }) => design.pins) ?? {});
  if (pins.length === 0) return null;
  return (
    <Section title="Pinned">
      {pins.map(([name, pin]) => (
        <div key={name} className="inline">
          <span className="grow plain-value" title={name}>
            {name}
          </span>
          <IconButton
            icon={Undo2}
            label={`Go back to the values of ${name}`}
            onClick={() => edit((design) => restore(design, pin))}
          />
          <IconButton
            icon={X}
            label={`Unpin ${name}`}
            onClick={() =>
              edit((design) => {
                delete design.pins![name];
              })
            }
          />
        </div>
      ))}
    </Section>
  );
}
