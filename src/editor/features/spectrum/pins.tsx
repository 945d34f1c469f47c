import { Pin as PinIcon, Undo2, X } from "lucide-react";
import type { ReactElement } from "react";
import { formatMeasure } from "../../../design/format-number.ts";
import type { Design, Pin } from "../../../design/schema.ts";
import { checkNewName, freeKey, renameKey } from "../../edits/records.ts";
import type { Action } from "../../extensions.ts";
import { tryReadTarget } from "../../sliders/model.ts";
import { type EditorState, edit, editorState, useEditor } from "../../state/store.ts";
import { IconButton } from "../../ui/button.tsx";
import { Section } from "../../ui/layout.tsx";
import { NameField } from "../../ui/text-field.tsx";
import { useLive } from "./live.ts";

const RECENT_STEPS = 10;

/** Named after the slider that was moved last, which is most likely what is being compared, or else after all. */
function pinName({ design, past }: EditorState): string {
  const positions = (of: Design): string[] =>
    Object.entries(design.sliders ?? {}).map(([target, { unit }]) => {
      const reading = tryReadTarget(of, target, unit);
      return "value" in reading ? `${target} ${formatMeasure(reading.value.re, reading.unit, 5)}` : "";
    });
  const now = positions(design);
  const moved = past
    .slice(-RECENT_STEPS)
    .map((step) => positions(step.design))
    .map((then) => now.filter((position, i) => position !== then[i]))
    .findLast((changed) => changed.length > 0);
  const name = (moved ?? now).filter(Boolean).join(", ");
  return name && name.length < 40 && !Object.hasOwn(design.pins ?? {}, name)
    ? name
    : freeKey("pin 1", design.pins);
}

function pinNow(): void {
  const { design } = editorState();
  const { parameters, instances, connections, subcircuits, cross_sections, materials } = design;
  const { routing, layout, technology, layout_cells, layout_files } = design;
  const ports = useLive.getState().drawn?.request.previewPorts ?? design.ports;
  const pin: Pin = {
    parameters,
    instances,
    connections,
    ports,
    ...(subcircuits && { subcircuits }),
    ...(routing?.use_lengths && { routing, layout, technology, layout_cells, layout_files }),
    ...(cross_sections && { cross_sections }),
    ...(materials && { materials }),
  };
  const name = pinName(editorState());
  edit((draft) => void (draft.pins = { ...draft.pins, [name]: pin }));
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

/** Puts back the values that a pin had, for the parameters, parts and devices that are still there. */
function restore(design: Design, pin: Pin): void {
  for (const [name, value] of Object.entries(pin.parameters))
    if (Object.hasOwn(design.parameters, name)) design.parameters[name] = value;
  for (const [name, instance] of Object.entries(pin.instances)) {
    if (Object.hasOwn(design.instances, name) && design.instances[name].component === instance.component)
      design.instances[name] = instance;
  }
  for (const kind of ["cross_sections", "materials"] as const) {
    const kept = Object.entries(pin[kind] ?? {}).filter(([name]) => Object.hasOwn(design[kind] ?? {}, name));
    if (kept.length > 0) Object.assign(design[kind]!, Object.fromEntries(kept));
  }
}

const renamePin = (from: string, to: string): void =>
  edit((design) => {
    checkNewName(to, design.pins);
    design.pins = renameKey(design.pins!, from, to);
  });

export function Pins(): ReactElement | null {
  const pins = Object.entries(useEditor(({ design }) => design.pins) ?? {});
  if (pins.length === 0) return null;
  return (
    <Section title="Pinned">
      {pins.map(([name, pin]) => (
        <div key={name} className="inline">
          <NameField
            className="grow quiet"
            label={`Name of ${name}`}
            name={name}
            onRename={(to) => renamePin(name, to)}
          />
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
