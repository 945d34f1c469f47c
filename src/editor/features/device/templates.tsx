import type { ReactElement } from "react";
import { TEMPLATES, type Template } from "../../../device/templates.ts";
import { attempt } from "../../state/messages.ts";
import { MenuItem, MenuSeparator } from "../../ui/menu.tsx";
import { SectionPicture } from "./picture.tsx";

interface TemplatesProps {
  /** With no template, for a blank section. */
  onChoose: (template?: Template) => void;
}

export function TemplateItems({ onChoose }: TemplatesProps): ReactElement {
  return (
    <>
      {TEMPLATES.map((template) => (
        <MenuItem key={template.name} onSelect={() => onChoose(template)}>
          {template.title}
        </MenuItem>
      ))}
      <MenuSeparator />
      <MenuItem onSelect={() => onChoose()}>Blank</MenuItem>
    </>
  );
}

/** Fills the workspace of a design that has no cross-section yet. */
export function TemplateCards({ onChoose }: TemplatesProps): ReactElement {
  return (
    <div className="template-cards scroll">
      <h2>Start a cross-section</h2>
      <p className="hint">See its modes, then give it to waveguides on the schematic.</p>
      <ul>
        {[...TEMPLATES, undefined].map((template) => {
          const card = template?.section((name) => name) ?? { background: "SiO2", shapes: [] };
          const design = { parameters: { ...template?.parameters }, cross_sections: { card } };
          return (
            <li key={template?.name ?? ""}>
              <button type="button" onClick={() => attempt(() => onChoose(template))}>
                <SectionPicture design={design} name="card" width={150} height={76} />
                {template?.title ?? "Blank"}
              </button>
            </li>
          );
        })}
      </ul>
    </div>
  );
}
