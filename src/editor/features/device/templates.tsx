import { Fragment, type ReactElement } from "react";
import { TEMPLATES, type Template } from "../../../device/templates.ts";
import { attempt } from "../../state/messages.ts";
import { MenuItem, MenuSeparator } from "../../ui/menu.tsx";
import { PHYSICS_TEMPLATES } from "../physics/templates.ts";
import { SectionPicture } from "./picture.tsx";

interface TemplatesProps {
  /** With no template, for a blank section. */
  onChoose: (template?: Template) => void;
}

export function TemplateItems({ onChoose }: TemplatesProps): ReactElement {
  return (
    <>
      {[TEMPLATES, PHYSICS_TEMPLATES].map((group, i) => (
        <Fragment key={i}>
          {group.map((template) => (
            <MenuItem key={template.name} onSelect={() => onChoose(template)}>
              {template.title}
            </MenuItem>
          ))}
          <MenuSeparator />
        </Fragment>
      ))}
      <MenuItem onSelect={() => onChoose()}>Blank</MenuItem>
    </>
  );
}

/** Fills the workspace of a design that has no cross-section yet. */
export function TemplateCards({ onChoose }: TemplatesProps): ReactElement {
  return (
    <div className="template-cards scroll">
      <h2>Start a cross-section</h2>
      <p className="hint">See its modes, charge or heat, then give it to parts on the schematic.</p>
      <ul>
        {[...TEMPLATES, ...PHYSICS_TEMPLATES, undefined].map((template) => {
          const card = template?.section((name) => name) ?? { background: "SiO2", shapes: [] };
          const design = { parameters: { ...template?.parameters }, cross_sections: { card } };
          return (
            <li key={template?.name ?? ""}>
              <button type="button" onClick={() => attempt(() => onChoose(template))}>
                <SectionPicture design={design} name="card" width={116} height={52} />
                {template?.title ?? "Blank"}
              </button>
            </li>
          );
        })}
      </ul>
    </div>
  );
}
