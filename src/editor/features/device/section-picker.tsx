import { PencilRuler, Plus } from "lucide-react";
import type { ReactElement, ReactNode } from "react";
import { own } from "../../../design/names.ts";
import type { Template } from "../../../device/templates.ts";
import { hasPhysics } from "../../edits/regions.ts";
import { edit, useEditor } from "../../state/store.ts";
import { IconButton } from "../../ui/button.tsx";
import { Select } from "../../ui/choice.tsx";
import { Hint, Row, Section } from "../../ui/layout.tsx";
import { Menu } from "../../ui/menu.tsx";
import { assignDevice, assignSection } from "./assign.ts";
import { DeviceRow } from "./device-row.tsx";
import { addSection, sectionOf } from "./edits.ts";
import { showSection } from "./state.ts";
import { TemplateItems } from "./templates.tsx";
import "./device.css";

/** No section can have these names: one is empty, and the other cannot be a key. */
const [NONE, MIXED] = ["", "__proto__"];

interface PickerProps {
  parts: string[];
  /** The section of each part. */
  values: unknown[];
  /** For one part that can follow a device: that device, or "". */
  device?: string;
  children?: ReactNode;
}

/** Chooses, makes or opens the cross-section of one or more parts of the open circuit. */
export function SectionPicker({ parts, values, device, children }: PickerProps): ReactElement {
  const design = useEditor((state) => state.design);
  const names = values.map((value) => (typeof value === "string" ? value : NONE));
  const name = names.every((other) => other === names[0]) ? names[0] : MIXED;
  const exists = own(design.cross_sections, name) !== undefined;
  const options = [
    ...(name === MIXED ? [{ value: MIXED, label: "Several" }] : []),
    { value: NONE, label: device ? "From the device" : "Typed" },
    ...Object.keys(design.cross_sections ?? {}),
  ];
  const offersDevice =
    !!device || (device === "" && Object.values(design.cross_sections ?? {}).some(hasPhysics));
  function make(template?: Template): void {
    let made = "";
    edit((draft, circuit) => {
      made = addSection(draft, template);
      if (device !== undefined && hasPhysics(sectionOf(draft, made)))
        assignDevice(draft, circuit, parts[0], made);
      else assignSection(draft, circuit, parts, made);
    });
    if (!template) showSection(made);
  }
  const add = (
    <Menu align="end" trigger={<IconButton icon={Plus} label="Make a cross-section" />}>
      <TemplateItems onChoose={make} />
    </Menu>
  );
  const open = (
    <IconButton
      icon={PencilRuler}
      label="Open the cross-section"
      disabled={!exists}
      onClick={() => showSection(name)}
    />
  );
  return (
    <Section title="Cross-section" tools={add}>
      {offersDevice && <DeviceRow part={parts[0]} device={device} />}
      <Row
        label="Indices"
        help="The cross-section whose mode gives the indices at every wavelength."
        tools={open}
      >
        <Select
          label="Cross-section"
          value={name}
          options={options}
          onChange={(chosen) =>
            edit((draft, circuit) => assignSection(draft, circuit, parts, chosen || undefined))
          }
        />
      </Row>
      {device && <Hint>Empty settings follow the device, and its loss is added.</Hint>}
      {children}
    </Section>
  );
}
