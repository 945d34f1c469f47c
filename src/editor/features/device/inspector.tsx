import { CopyPlus, Trash2 } from "lucide-react";
import { type ReactElement, useEffect } from "react";
import type { Shape } from "../../../design/device-schema.ts";
import { useRequestedFocus } from "../../inspector/inspector.tsx";
import { Parameters } from "../../inspector/parameters.tsx";
import { edit, endGesture, showAnalysis, useEditor } from "../../state/store.ts";
import { Button, IconButton } from "../../ui/button.tsx";
import { Hint, Row, Section } from "../../ui/layout.tsx";
import { NameField } from "../../ui/text-field.tsx";
import { duplicateSection, editSection, removeSection } from "./commands.ts";
import { addSectionAnalysis, partsUsing, renameSection } from "./edits.ts";
import { PHYSICS, type SectionProps, itemsWith } from "./physics.ts";
import { MaterialRow, ShapeInspector, ShapeTools } from "./shape-inspector.tsx";
import { analysesOf, useDevice, useOpenSectionName } from "./state.ts";
import "./device.css";

const MOST_NAMED = 6;

function SectionInspector({ name, section }: SectionProps): ReactElement {
  const design = useEditor((state) => state.design);
  const showing = useEditor((state) => state.analysis);
  const parts = partsUsing(design, name);
  const analyses = analysesOf(design, name).filter((analysis) => design.analyses[analysis].type === "modes");
  function rename(to: string): void {
    edit((draft) => renameSection(draft, name, to));
    useDevice.setState({ chosen: to });
  }
  function showModes(): void {
    let analysis = analyses.at(0);
    edit((draft) => void (analysis ??= addSectionAnalysis(draft, name)));
    showAnalysis(analysis!);
  }
  const tools = (
    <>
      <IconButton
        icon={CopyPlus}
        label="Duplicate the cross-section"
        onClick={() => duplicateSection(name)}
      />
      <IconButton icon={Trash2} label="Remove the cross-section" onClick={() => removeSection(name)} />
    </>
  );
  const more = parts.length > MOST_NAMED ? ` and ${parts.length - MOST_NAMED} more` : "";
  return (
    <Section title="Cross-section" tools={tools}>
      <Row label="Name" tools={<span className="no-tool" />}>
        <NameField label="Cross-section name" name={name} onRename={rename} />
      </Row>
      <MaterialRow
        label="Background"
        value={section.background}
        onChange={(material) => editSection((draft) => void (draft.background = material))}
      />
      <textarea
        className="quiet"
        aria-label="Description of the cross-section"
        placeholder="Add a description"
        value={section.description ?? ""}
        onChange={({ target }) =>
          editSection((draft) => void (draft.description = target.value || undefined), "description")
        }
        onBlur={endGesture}
      />
      {parts.length > 0 && <Hint>Used by {parts.slice(0, MOST_NAMED).join(", ") + more}.</Hint>}
      {!analyses.some((analysis) => analysis === showing) && (
        <div>
          <Button onClick={showModes}>Show its modes</Button>
        </div>
      )}
    </Section>
  );
}

function ManyShapes({ shapes }: { shapes: Shape[] }): ReactElement {
  const setMaterial = (material: string): void =>
    editSection((section) => {
      for (const shape of section.shapes)
        if (shapes.some(({ name }) => name === shape.name)) shape.material = material;
    });
  const shared = shapes.every(({ material }) => material === shapes[0].material) ? shapes[0].material : "";
  return (
    <Section title={`${shapes.length} shapes`} tools={<ShapeTools />}>
      <MaterialRow label="Material" value={shared} onChange={setMaterial} />
    </Section>
  );
}

export default function DeviceInspector(): ReactElement {
  const name = useOpenSectionName();
  const section = useEditor(({ design }) => (name === undefined ? undefined : design.cross_sections?.[name]));
  const description = useEditor(({ design }) =>
    Object.keys(design.instances).length === 0 ? design.description : "",
  );
  const { selected, item } = useDevice();
  const holder = useRequestedFocus();
  const subject = [name, item, ...selected].join("\n");
  useEffect(() => {
    holder.current!.parentElement!.scrollTo({ top: 0 });
  }, [holder, subject]);
  const open = name !== undefined && section && { name, section };
  const shapes = section?.shapes.filter((shape) => selected.includes(shape.name)) ?? [];
  const items = section && itemsWith(section, item);
  const whole = shapes.length === 0 && !items && open;
  return (
    <div ref={holder} className="device-inspector">
      {whole && description && (
        <Section title="Design">
          <Hint>{description}</Hint>
        </Section>
      )}
      {whole && <SectionInspector key={name} {...whole} />}
      {open && shapes.length === 1 && (
        <ShapeInspector key={`${name} ${shapes[0].name}`} {...open} shape={shapes[0]} />
      )}
      {open && items && <items.Inspector key={`${name} ${item}`} {...open} item={item!} />}
      {shapes.length > 1 && <ManyShapes shapes={shapes} />}

      {whole &&
        PHYSICS.toReversed().map(
          ({ id, SectionSettings }) =>
            SectionSettings && <SectionSettings key={`${name} ${id}`} {...whole} />,
        )}
      <Parameters />
    </div>
  );
}
