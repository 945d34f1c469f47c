import { Layers, Plus, SlidersHorizontal, X } from "lucide-react";
import type { ReactElement } from "react";
import { DEVICE_LIMITS, type Shape } from "../../../design/device-schema.ts";
import { own } from "../../../design/names.ts";
import type { Problem } from "../../../design/problem.ts";
import type { Scalar } from "../../../design/schema.ts";
import { ActionButton } from "../../actions/action-button.tsx";
import { freeKey } from "../../edits/records.ts";
import { SliderButton } from "../../sliders/slider-button.tsx";
import { attempt } from "../../state/messages.ts";
import { editorState, useEditor } from "../../state/store.ts";
import { IconButton } from "../../ui/button.tsx";
import { Segmented } from "../../ui/choice.tsx";
import { Hint, Notice, Row, Section } from "../../ui/layout.tsx";
import { ScalarField } from "../../ui/scalar-field.tsx";
import { NameField } from "../../ui/text-field.tsx";
import { sentence } from "../../ui/value-text.ts";
import { showMaterials } from "../materials/open.tsx";
import { MaterialSelect } from "../materials/pickers.tsx";
import { SHAPE_ACTIONS } from "./actions.ts";
import { editSection } from "./commands.ts";
import { renameShape, sliderAbout, stemOf } from "./edits.ts";
import { PHYSICS, type SectionProps } from "./physics.ts";
import { faultOf, shapesOf, shortMessage, useSectionProblems } from "./problems.ts";
import { selectShapes } from "./state.ts";
import { driversOf, isLiteral, readerOf, scalarAt, unitOf } from "./steer.ts";
import { tidy } from "./viewport.ts";

const BASE = { x: "The middle of the base.", y: "The level of the base." };

/** Each type's fields, with their help. */
const FIELDS: Readonly<Record<Shape["type"], Record<string, string>>> = {
  rectangle: { width: "Along x.", height: "Along y.", ...BASE },
  trapezoid: {
    width: "The width of the top.",
    height: "Along y.",
    sidewall_angle: "From upright. Positive is wider at the base.",
    ...BASE,
  },
  circle: { radius: "The radius.", x: "The centre.", y: "The centre." },
  polygon: { x: "The points are measured from here.", y: "The points are measured from here." },
  layer: { to: "Left empty, it has no upper end.", from: "Left empty, it has no lower end." },
};

const PLACEHOLDERS: Readonly<Record<string, string>> = { x: "0", y: "0", from: "−∞", to: "∞" };
const MOST_POINTS_LISTED = 100;

/** The name is looked up when the edit is made, as a field may commit after its shape has gone. */
const editShape = (name: string, change: (shape: Shape) => void): void =>
  editSection(({ shapes }) => shapes.filter((shape) => shape.name === name).forEach(change));

function setField(shape: Shape, field: string, value: Scalar | undefined): void {
  if (value === undefined) delete (shape as Record<string, unknown>)[field];
  else Object.assign(shape, { [field]: value });
}

/** Moves a dimension into a new parameter, which can be swept and varied, and gives that a slider. */
const promote = (shape: Shape, field: string): void =>
  editSection(({ shapes }, design) => {
    const value = tidy(readerOf({ parameters: editorState().design.parameters, shape })(field));
    const stem = stemOf(shape.name).replace(/^(?=\p{Nd})/u, "_");
    const parameter = freeKey(`${stem}_${field}`, design.parameters);
    design.parameters[parameter] = value;
    design.sliders = { ...design.sliders, [parameter]: sliderAbout(value) };
    setField(
      shapes.find(({ name }) => name === shape.name)!,
      field,
      parameter,
    );
  });

function FieldRow({
  shape,
  field,
  problems,
}: {
  shape: Shape;
  field: string;
  problems: Problem[];
}): ReactElement {
  const parameters = useEditor(({ design }) => design.parameters);
  const value = scalarAt(shape, field);
  const driver = isLiteral(parameters, value) ? undefined : driversOf(parameters, value).at(0);
  const slider =
    driver === undefined ? (
      <IconButton
        icon={SlidersHorizontal}
        label={`Make ${field} a parameter with a slider`}
        disabled={!isLiteral(parameters, value) || (shape.type === "layer" && value === undefined)}
        onClick={() => attempt(() => promote(shape, field))}
      />
    ) : (
      <SliderButton target={driver} />
    );
  return (
    <Row label={field.replace("_", " ")} help={FIELDS[shape.type][field]} tools={slider}>
      <ScalarField
        optional
        label={field}
        value={value}
        unit={unitOf(field)}
        placeholder={own(PLACEHOLDERS, field)}
        error={faultOf(problems, field)}
        onChange={(next) =>
          (next !== undefined || own(PLACEHOLDERS, field)) &&
          editShape(shape.name, (draft) => setField(draft, field, next))
        }
      />
    </Row>
  );
}

function Points({ shape }: { shape: Extract<Shape, { type: "polygon" }> }): ReactElement {
  const { points } = shape;
  const setPoints = (next: typeof points): void =>
    editShape(shape.name, (draft) => Object.assign(draft, { points: next }));
  function add(): void {
    const read = readerOf({ parameters: editorState().design.parameters, shape });
    const middle = (axis: 0 | 1): number =>
      points.length === 0 ? 0 : tidy((read([0, axis]) + read([points.length - 1, axis])) / 2);
    setPoints([...points, [middle(0), middle(1)]]);
  }
  const isFull = points.length >= DEVICE_LIMITS.polygonPoints;
  return (
    <Section
      title="Points"
      tools={<IconButton icon={Plus} label="Add a point" disabled={isFull} onClick={() => attempt(add)} />}
    >
      {points.slice(0, MOST_POINTS_LISTED).map(([x, y], i) => (
        <div key={i} className="point-row">
          <small>{i + 1}</small>
          <ScalarField
            label={`x of point ${i + 1}`}
            value={x}
            unit="µm"
            onChange={(next) => setPoints(points.with(i, [next, y]))}
          />
          <ScalarField
            label={`y of point ${i + 1}`}
            value={y}
            unit="µm"
            onChange={(next) => setPoints(points.with(i, [x, next]))}
          />
          <IconButton
            icon={X}
            label={`Remove point ${i + 1}`}
            disabled={points.length <= 3}
            onClick={() => setPoints(points.toSpliced(i, 1))}
          />
        </div>
      ))}
      {points.length > MOST_POINTS_LISTED && (
        <Hint>Drag the other {points.length - MOST_POINTS_LISTED} on the drawing.</Hint>
      )}
    </Section>
  );
}

export const ShapeTools = (): ReactElement[] =>
  SHAPE_ACTIONS.map((action) => <ActionButton key={action.label} action={action} />);

export function MaterialRow(props: {
  label: string;
  value: string;
  onChange: (name: string) => void;
}): ReactElement {
  const browse = (
    <IconButton
      icon={Layers}
      label="Browse materials"
      onClick={() => showMaterials(props.value || undefined, props.onChange)}
    />
  );
  return (
    <Row label={props.label} tools={browse}>
      <MaterialSelect {...props} />
    </Row>
  );
}

export function ShapeInspector({ name, section, shape }: SectionProps & { shape: Shape }): ReactElement {
  const materials = useEditor(({ design }) => design.materials);
  const problems = useSectionProblems(name).filter((problem) =>
    shapesOf(problem, section, materials).includes(shape.name),
  );
  const fields = Object.keys(FIELDS[shape.type]);
  const inField = ({ place }: Problem): boolean =>
    place.shape !== undefined && fields.includes(place.setting ?? "");
  function rename(to: string): void {
    editSection((_, design) => renameShape(design, name, shape.name, to));
    selectShapes([to]);
  }
  return (
    <>
      <Section title={sentence(shape.type)} tools={<ShapeTools />}>
        <Row label="Name" tools={<span className="no-tool" />}>
          <NameField label="Shape name" className="name-field" name={shape.name} onRename={rename} />
        </Row>
        <MaterialRow
          label="Material"
          value={shape.material}
          onChange={(material) => editShape(shape.name, (draft) => void (draft.material = material))}
        />
        {shape.type === "layer" && (
          <Row label="Lies" tools={<span className="no-tool" />}>
            <Segmented
              label="The layer lies"
              value={shape.axis ?? "y"}
              options={[
                { value: "y", label: "Flat" },
                { value: "x", label: "Upright" },
              ]}
              onChange={(axis) =>
                editShape(shape.name, (draft) => setField(draft, "axis", axis === "y" ? undefined : axis))
              }
            />
          </Row>
        )}
        {fields.map((field) => (
          <FieldRow key={field} shape={shape} field={field} problems={problems.filter(inField)} />
        ))}
        {problems
          .filter((problem) => !inField(problem))
          .map((problem) => (
            <Notice key={problem.message} severity={problem.severity}>
              {shortMessage(problem)}
            </Notice>
          ))}
      </Section>
      {shape.type === "polygon" && <Points shape={shape} />}
      {PHYSICS.map(
        ({ id, ShapeSettings }) => ShapeSettings && <ShapeSettings key={id} {...{ name, section, shape }} />,
      )}
    </>
  );
}
