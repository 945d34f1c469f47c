import { Plus, X } from "lucide-react";
import { type ReactElement, useMemo } from "react";
import { type LayoutShape } from "../../../../design/layout-schema.ts";
import type { Scalar } from "../../../../design/schema.ts";
import { Scope } from "../../../../design/scope.ts";
import { checkNewName } from "../../../edits/records.ts";
import { IconButton } from "../../../ui/button.tsx";
import { Hint, Row, Section } from "../../../ui/layout.tsx";
import { Menu, MenuItem } from "../../../ui/menu.tsx";
import { TextField } from "../../../ui/text-field.tsx";
import { sentence } from "../../../ui/value-text.ts";
import { editCell } from "../commands.ts";
import * as edits from "../edits.ts";
import type { DrawnCell } from "../edits.ts";
import { Entry, MOST_LISTED, NameRow } from "./entries.tsx";
import { Fields, NoTool, PointField, put } from "./fields.tsx";
import { SECTIONS, SHAPE_FIELDS } from "./tables.ts";
import { type DrawnProps, ItemTools, nameOf, useCellScope } from "./drawn.tsx";

type Points = [Scalar, Scalar][];

export function PointList({
  noun,
  points,
  least,
  scope,
  onChange,
}: {
  noun: string;
  points: Points;
  least: number;
  scope?: Scope;
  onChange: (points: Points) => void;
}): ReactElement[] {
  return points.slice(0, MOST_LISTED).map((point, i) => (
    <div key={i} className="point-row layout-point">
      <small>{i + 1}</small>
      <PointField
        label={`${noun} ${i + 1}`}
        value={point}
        scope={scope}
        onChange={(next) => onChange(points.with(i, next))}
      />
      <IconButton
        icon={X}
        label={`Remove ${noun} ${i + 1}`}
        disabled={points.length <= least}
        onClick={() => onChange(points.toSpliced(i, 1))}
      />
    </div>
  ));
}

type Path = Extract<LayoutShape, { type: "path" }>;

function PathSections({
  path,
  scope,
  stem,
  change,
}: {
  path: Path;
  scope: Scope;
  stem: string;
  change: (recipe: (path: Path) => void) => void;
}): ReactElement {
  const along = useMemo(() => new Scope({ t: 1 }, scope), [scope]);
  const { sections } = path;
  const add = (
    <Menu align="end" trigger={<IconButton icon={Plus} label="Add a section" />}>
      {Object.values(SECTIONS).map(({ title, first }) => (
        <MenuItem
          key={title}
          onSelect={() => change((draft) => void draft.sections.push(edits.copyOf(first)))}
        >
          {title}
        </MenuItem>
      ))}
    </Menu>
  );
  return (
    <Section title="Sections" tools={add}>
      {sections.slice(0, MOST_LISTED).map((section, index) => (
        <Entry
          key={index}
          name={`section ${index + 1}`}
          title={`${index + 1}. ${SECTIONS[section.type].title}`}
          open={index === sections.length - 1}
          order={{
            index,
            count: sections.length,
            change: (recipe) => change((draft) => recipe(draft.sections)),
          }}
          onRemove={
            sections.length > 1 ? () => change((draft) => void draft.sections.splice(index, 1)) : undefined
          }
        >
          <Fields
            fields={SECTIONS[section.type].fields}
            values={section}
            owner={`section ${index + 1}`}
            stem={stem}
            scope={along}
            onChange={(key, value) => change((draft) => put(draft.sections[index], key, value))}
          />
        </Entry>
      ))}
    </Section>
  );
}

export function ShapeForm({ name, cell, index }: DrawnProps & { index: number }): ReactElement {
  const [shape, scope] = [cell.shapes![index], useCellScope(cell)];
  const change = <Shape extends LayoutShape>(recipe: (shape: Shape) => void): void =>
    editCell<DrawnCell>(
      name,
      (draft) => draft.shapes?.[index]?.type === shape.type && recipe(draft.shapes[index] as Shape),
    );
  const set = (key: string, value: unknown): void =>
    change((draft) => {
      put(draft, key, value);
      // A path has a layer or a port spec, and with a layer needs a width.
      if (draft.type !== "path" || value === undefined) return;
      if (key === "port_spec") delete draft.layer;
      if (key !== "layer") return;
      delete draft.port_spec;
      draft.width ??= 0.5;
    });
  function setPort(end: number, text: string): void {
    if (text !== "") checkNewName(text, cell.ports);
    change<Path>(
      (draft) => void (draft.ports = (draft.ports ?? [null, null]).with(end, text || null) as Path["ports"]),
    );
  }
  const stem = nameOf(shape) ?? shape.type;
  const earlier = cell.shapes!.slice(0, index).flatMap((other) => nameOf(other) ?? []);
  return (
    <>
      <Section title={sentence(shape.type)} tools={<ItemTools turns={!("of" in shape)} />}>
        {shape.type !== "text" && (
          <NameRow
            label="Shape name"
            name={shape.name ?? ""}
            onRename={(to) => editCell<DrawnCell>(name, (draft) => edits.renameShape(draft, index, to))}
          />
        )}
        <Fields
          fields={SHAPE_FIELDS[shape.type]}
          values={shape}
          names={earlier}
          stem={stem}
          scope={scope}
          onChange={set}
        />
        {shape.type === "path" && (
          <Row label="ports" help="The names of ports at its start and at its end." tools={<NoTool />}>
            <div className="layout-pair">
              {["start", "end"].map((title, end) => (
                <TextField
                  key={title}
                  label={`Port at the ${title}`}
                  placeholder="none"
                  value={shape.ports?.[end] ?? ""}
                  onCommit={(text) => setPort(end, text.trim())}
                />
              ))}
            </div>
          </Row>
        )}
      </Section>
      {shape.type === "path" && <PathSections path={shape} scope={scope} stem={stem} change={change} />}
      {shape.type === "polygon" && (
        <Section
          title="Points"
          tools={
            <IconButton
              icon={Plus}
              label="Add a point"
              onClick={() =>
                set("points", [...shape.points, edits.shiftedPoint(shape.points.at(-1) ?? [0, 0], [-1, 0])])
              }
            />
          }
        >
          <PointList
            noun="point"
            points={shape.points}
            least={3}
            scope={scope}
            onChange={(points) => set("points", points)}
          />
          {shape.points.length > MOST_LISTED && <Hint>And {shape.points.length - MOST_LISTED} more.</Hint>}
        </Section>
      )}
    </>
  );
}
