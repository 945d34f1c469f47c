import { PencilRuler, Plus } from "lucide-react";
import type { ReactElement, ReactNode } from "react";
import { own } from "../../../design/names.ts";
import type { Template } from "../../../device/templates.ts";
import { edit, useEditor } from "../../state/store.ts";
import { IconButton } from "../../ui/button.tsx";
import { Select } from "../../ui/choice.tsx";
import { Section } from "../../ui/layout.tsx";
import { Menu } from "../../ui/menu.tsx";
import { assignSection } from "./assign.ts";
import { addSection } from "./edits.ts";
import { SectionPicture } from "./picture.tsx";
import { showSection } from "./state.ts";
import { TemplateItems } from "./templates.tsx";
import "./device.css";

/** No section can have these names: one is empty, and the other cannot be a key. */
const [NONE, MIXED] = ["", "__proto__"];

interface PickerProps {
  parts: string[];
  /** The section of each part. */
  values: unknown[];
  /** What having no section is called. */
  none?: string;
  children?: ReactNode;
}

/** Chooses, makes or opens the cross-section of one or more parts of the open circuit. */
export function SectionPicker({
  parts,
  values,
  none = "None: typed indices",
  children,
}: PickerProps): ReactElement {
  const design = useEditor((state) => state.design);
  const names = values.map((value) => (typeof value === "string" ? value : NONE));
  const name = names.every((other) => other === names[0]) ? names[0] : MIXED;
  const exists = own(design.cross_sections, name) !== undefined;
  const options = [
    ...(name === MIXED ? [{ value: MIXED, label: "Several" }] : []),
    { value: NONE, label: none },
    ...Object.keys(design.cross_sections ?? {}),
  ];
  function make(template?: Template): void {
    let made = "";
    edit((draft, circuit) => assignSection(draft, circuit, parts, (made = addSection(draft, template))));
    if (!template) showSection(made);
  }
  const tools = (
    <>
      <Menu align="end" trigger={<IconButton icon={Plus} label="Make a cross-section" />}>
        <TemplateItems onChoose={make} />
      </Menu>
      <IconButton
        icon={PencilRuler}
        label="Open the cross-section"
        disabled={!exists}
        onClick={() => showSection(name)}
      />
    </>
  );
  return (
    <Section title="Cross-section" tools={tools}>
      <div className="inline section-picker">
        {exists && <SectionPicture design={design} name={name} width={44} height={26} />}
        <Select
          label="Cross-section"
          value={name}
          options={options}
          onChange={(chosen) =>
            edit((draft, circuit) => assignSection(draft, circuit, parts, chosen || undefined))
          }
        />
      </div>
      {children}
    </Section>
  );
}
