import {
  Circle,
  Layers,
  type LucideIcon,
  MousePointer2,
  Pentagon,
  Plus,
  RectangleHorizontal,
  Rows2,
  createLucideIcon,
} from "lucide-react";
import type { ReactElement } from "react";
import { flushSync } from "react-dom";
import type { Template } from "../../../device/templates.ts";
import { useEditor } from "../../state/store.ts";
import { Button, IconButton } from "../../ui/button.tsx";
import { DrawingToolbar } from "../../ui/drawing-controls.tsx";
import { Hint, Section, SeverityIcon } from "../../ui/layout.tsx";
import { Menu } from "../../ui/menu.tsx";
import { showMaterials } from "../materials/open.tsx";
import { MaterialSwatch } from "../materials/pickers.tsx";
import { TOOLS, chooseTool } from "./actions.ts";
import { addSection } from "./commands.ts";
import { Drawing } from "./drawing.tsx";
import { PHYSICS, type SectionProps } from "./physics.ts";
import { SectionPicture } from "./picture.tsx";
import { shapesOf, useSectionProblems } from "./problems.ts";
import { materialsIn } from "./references.ts";
import {
  type Tool,
  drawing,
  selectShapes,
  showSection,
  toggleShape,
  useDevice,
  useOpenSectionName,
} from "./state.ts";
import { TemplateCards, TemplateItems } from "./templates.tsx";
import "./device.css";

const ICONS: Readonly<Record<Tool, LucideIcon>> = {
  select: MousePointer2,
  rectangle: RectangleHorizontal,
  trapezoid: createLucideIcon("trapezoid", [["path", { d: "M7 6h10l5 12H2z", key: "outline" }]]),
  circle: Circle,
  polygon: Pentagon,
  layer: Rows2,
};

function SectionList({ open }: { open: string | undefined }): ReactElement {
  const design = useEditor((state) => state.design);
  const add = (
    <Menu trigger={<IconButton icon={Plus} label="Add a cross-section" />}>
      <TemplateItems onChoose={addSection} />
    </Menu>
  );
  return (
    <Section title="Cross-sections" tools={add}>
      {open === undefined && <Hint>This design has none yet.</Hint>}
      <ul className="pick-list">
        {Object.keys(design.cross_sections ?? {}).map((name) => (
          <li key={name}>
            <button type="button" aria-pressed={name === open} onClick={() => showSection(name)}>
              <SectionPicture design={design} name={name} width={32} height={20} />
              <span className="plain-value">{name}</span>
            </button>
          </li>
        ))}
      </ul>
    </Section>
  );
}

function ShapeList({ name, section }: SectionProps): ReactElement {
  const selected = useDevice((state) => state.selected);
  const materials = useEditor(({ design }) => design.materials);
  const problems = useSectionProblems(name).filter(({ severity }) => severity !== "note");
  return (
    <Section title="Shapes" tools={section.shapes.length > 1 && <small>top one first</small>}>
      {section.shapes.length === 0 && <Hint>None yet.</Hint>}
      <ul className="pick-list">
        {section.shapes.toReversed().map((shape, i) => {
          const Icon = ICONS[shape.type];
          const problem = problems.find((found) => shapesOf(found, section, materials).includes(shape.name));
          return (
            <li key={i}>
              <button
                type="button"
                aria-pressed={selected.includes(shape.name)}
                onClick={(event) => (event.shiftKey ? toggleShape(shape.name) : selectShapes([shape.name]))}
              >
                <Icon size={14} aria-hidden />
                <span className="plain-value grow">{shape.name}</span>
                {problem && <SeverityIcon severity={problem.severity} />}
                <small className="plain-value">{shape.material}</small>
                <MaterialSwatch name={shape.material} />
              </button>
            </li>
          );
        })}
      </ul>
    </Section>
  );
}

function Toolbar({ section }: SectionProps): ReactElement {
  const active = useDevice((state) => state.tool);
  return (
    <DrawingToolbar tools={TOOLS} icons={ICONS} active={active} onChoose={chooseTool}>
      <ul className="device-legend" aria-label="Legend">
        {materialsIn(section).map((material) => (
          <li key={material}>
            <button type="button" title={`Show ${material}`} onClick={() => showMaterials(material)}>
              <MaterialSwatch name={material} />
              {material}
            </button>
          </li>
        ))}
      </ul>
      <Button tone="quiet" icon={Layers} aria-label="Materials" onClick={() => showMaterials()}>
        <span className="wide-only">Materials</span>
      </Button>
    </DrawingToolbar>
  );
}

/** The card that was pressed goes, so the focus passes to the drawing that takes its place. */
function start(template?: Template): void {
  flushSync(() => addSection(template));
  drawing.controls?.focus();
}

export default function DeviceView(): ReactElement {
  const name = useOpenSectionName();
  const section = useEditor(({ design }) => (name === undefined ? undefined : design.cross_sections?.[name]));
  const open = name !== undefined && section && { name, section };
  return (
    <div className="device">
      <aside className="device-lists scroll" aria-label="Cross-sections and shapes" data-region>
        <SectionList open={name} />
        {open && <ShapeList {...open} />}
        {open && PHYSICS.map(({ id, items }) => items && <items.List key={id} {...open} />)}
      </aside>
      <section className="device-stage" aria-label="Cross-section" data-region>
        {open ? (
          <>
            <Toolbar {...open} />
            <Drawing key={name} {...open} />
          </>
        ) : (
          <TemplateCards onChoose={start} />
        )}
      </section>
    </div>
  );
}
