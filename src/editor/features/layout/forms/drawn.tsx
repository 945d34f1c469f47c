import { ArrowLeft, Plus, X } from "lucide-react";
import { type ReactElement, type ReactNode, useMemo } from "react";
import {
  LAYOUT_LIMITS,
  type LayoutCell,
  type LayoutShape,
  type ReferenceDefinition,
} from "../../../../design/layout-schema.ts";
import { own } from "../../../../design/names.ts";
import { Scope } from "../../../../design/scope.ts";
import { PARAMETRIC_CELLS } from "../../../../layout/cells/index.ts";
import { ActionButton } from "../../../actions/action-button.tsx";
import { edit, useEditor } from "../../../state/store.ts";
import { Button, IconButton } from "../../../ui/button.tsx";
import { Hint, Section } from "../../../ui/layout.tsx";
import { Menu, MenuItem, MenuSeparator } from "../../../ui/menu.tsx";
import { useDesignScope } from "../../../ui/scalar-field.tsx";
import { sentence } from "../../../ui/value-text.ts";
import { ITEM_ACTIONS, TURN_ACTIONS } from "../actions.ts";
import { activeLayer, addItems, addShape, editCell, pathStyle } from "../commands.ts";
import * as edits from "../edits.ts";
import type { DrawnCell } from "../edits.ts";
import type { Overview } from "../geometry/overview.ts";
import { layoutKey } from "../keys.ts";
import { selectKeys, showCell } from "../state.ts";
import { cellTitle, lengthText } from "../words.ts";
import { CellSettingsFields } from "./cell.tsx";
import { NameRow, OwnParameters } from "./entries.tsx";
import { Fields, put } from "./fields.tsx";
import { ARRAY, PLACEMENT, PORT } from "./tables.ts";

export interface DrawnProps {
  name: string;
  cell: DrawnCell;
}

const MOST_LISTED = 200;

export function useCellScope({ parameters }: Pick<DrawnCell, "parameters">): Scope {
  const outer = useDesignScope();
  return useMemo(() => new Scope(parameters ?? {}, outer), [parameters, outer]);
}

const NEW_SHAPES: Readonly<Record<LayoutShape["type"], (layer: string) => LayoutShape>> = {
  path: () => ({ type: "path", ...pathStyle(), sections: [{ type: "straight", length: 10 }] }),
  rectangle: (layer) => ({ type: "rectangle", layer, from: [0, 0], to: [4, 2] }),
  circle: (layer) => ({ type: "circle", layer, radius: 2 }),
  polygon: (layer) => ({
    type: "polygon",
    layer,
    points: [
      [0, 0],
      [4, 0],
      [2, 3],
    ],
  }),
  text: (layer) => ({ type: "text", layer, text: "Text" }),
  boolean: (layer) => ({ type: "boolean", layer, operation: "union", of: [layer] }),
  offset: (layer) => ({ type: "offset", layer, of: [layer], distance: 0.5 }),
  envelope: (layer) => ({ type: "envelope", layer, of: [layer], distance: 1 }),
};

export const nameOf = (shape: LayoutShape): string | undefined =>
  shape.type === "text" ? undefined : shape.name;

function ItemList({
  kind,
  rows,
}: {
  kind: "shape" | "reference";
  rows: [title: string, detail: string][];
}): ReactElement {
  return (
    <ul className="pick-list">
      {rows.slice(0, MOST_LISTED).map(([title, detail], i) => (
        <li key={i}>
          <button type="button" onClick={() => selectKeys([layoutKey(kind, i)])}>
            <span className="plain-value grow">{title}</span>
            <small className="plain-value">{detail}</small>
          </button>
        </li>
      ))}
      {rows.length > MOST_LISTED && <li className="hint">And {rows.length - MOST_LISTED} more.</li>}
    </ul>
  );
}

/** All that a drawn cell holds. */
export function DrawnContents({ name, cell }: DrawnProps): ReactElement {
  const design = useEditor((state) => state.design);
  const { shapes = [], references = [] } = cell;
  const placeable = Object.keys(design.layout_cells!).filter((other) => !edits.contains(design, other, name));
  const place = (other: string): void => addItems((draft) => edits.addReference(draft, { cell: other }));
  const addMenu = (label: string, count: number, items: ReactNode): ReactElement => (
    <Menu
      align="end"
      trigger={<IconButton icon={Plus} label={label} disabled={count >= LAYOUT_LIMITS.listLength} />}
    >
      {items}
    </Menu>
  );
  const shapeItems = Object.entries(NEW_SHAPES).map(([type, make]) => (
    <MenuItem key={type} onSelect={() => addShape(make(activeLayer()))}>
      {sentence(type)}
    </MenuItem>
  ));
  const cellItems = (
    <>
      {placeable.map((other) => (
        <MenuItem key={other} onSelect={() => place(other)}>
          {other}
        </MenuItem>
      ))}
      {placeable.length > 0 && <MenuSeparator />}
      {[...PARAMETRIC_CELLS.keys()]
        .filter((kind) => !own(design.layout_cells, kind))
        .map((kind) => (
          <MenuItem key={kind} onSelect={() => place(kind)}>
            {cellTitle(kind)}
          </MenuItem>
        ))}
    </>
  );
  return (
    <>
      <Section title="Shapes" tools={addMenu("Add a shape", shapes.length, shapeItems)}>
        <ItemList
          kind="shape"
          rows={shapes.map((shape, i) => [
            nameOf(shape) ?? `${shape.type} ${i + 1}`,
            shape.layer ?? ((shape.type === "path" && shape.port_spec) || "not drawn"),
          ])}
        />
      </Section>
      <Section title="References" tools={addMenu("Place a cell", references.length, cellItems)}>
        <ItemList
          kind="reference"
          rows={references.map((reference, i) => [reference.name ?? `reference ${i + 1}`, reference.cell])}
        />
      </Section>
      <OwnParameters
        title="Cell parameters"
        values={cell.parameters ?? {}}
        scope={useCellScope(cell)}
        onChange={(key, value) =>
          editCell<DrawnCell>(name, (draft) => put((draft.parameters ??= {}), key, value))
        }
        onRename={(from, to) => edit((draft) => edits.renameCellParameter(draft, name, from, to))}
      />
    </>
  );
}

export function ItemTools({
  turns,
  edits: isEditable = true,
}: {
  turns?: boolean;
  edits?: boolean;
}): ReactElement {
  return (
    <>
      {[...(turns ? TURN_ACTIONS : []), ...(isEditable ? ITEM_ACTIONS : [])].map((action) => (
        <ActionButton key={action.label} action={action} />
      ))}
      <IconButton icon={ArrowLeft} label="Back to the whole" onClick={() => selectKeys([])} />
    </>
  );
}

export function ReferenceForm({
  name,
  cell,
  index,
  overview,
}: DrawnProps & { index: number; overview?: Overview }): ReactElement {
  const [reference, scope] = [cell.references![index], useCellScope(cell)];
  const isOwn = useEditor(({ design }) => own(design.layout_cells, reference.cell) !== undefined);
  const box = overview?.items.find(({ key }) => key === layoutKey("reference", index))?.box;
  const set = (key: string, value: unknown): void =>
    editCell<DrawnCell>(name, ({ references }) => {
      const draft: ReferenceDefinition | undefined = references?.[index];
      put(draft, key, value);
      const pitch = (side: number): number => Math.ceil(1.2 * side);
      if (draft && (key === "columns" || key === "rows"))
        draft.spacing ??= box ? [pitch(box.right - box.left), pitch(box.top - box.bottom)] : [10, 10];
    });
  const stem = reference.name ?? reference.cell;
  return (
    <>
      <Section title={`Reference to ${reference.cell}`} tools={<ItemTools turns />}>
        <NameRow
          label="Reference name"
          name={reference.name ?? ""}
          onRename={(to) => editCell<DrawnCell>(name, (draft) => edits.renameReference(draft, index, to))}
        />
        <Fields
          fields={[...PLACEMENT, ...ARRAY]}
          values={reference}
          stem={stem}
          scope={scope}
          onChange={set}
        />
      </Section>
      <Section title="Settings">
        <CellSettingsFields
          placed
          cell={reference.cell}
          settings={reference.settings}
          stem={stem}
          scope={scope}
          onChange={(settings) => set("settings", settings)}
        />
        {isOwn && (
          <div>
            <Button onClick={() => showCell(reference.cell)}>Open the cell</Button>
          </div>
        )}
      </Section>
    </>
  );
}

/** A port that the cell lists can be changed. Any other is only described. */
export function PortForm({
  name,
  cell,
  port,
  overview,
}: {
  name: string;
  cell?: LayoutCell;
  port: string;
  overview?: Overview;
}): ReactElement {
  const scope = useCellScope(cell?.type === "drawn" ? cell : {});
  const given = cell && cell.type !== "parametric" ? own(cell.ports, port) : undefined;
  const found = overview?.ports.find((candidate) => candidate.name === port);
  function rename(to: string): void {
    edit((design) => edits.renameCellPort(design, name, port, to));
    selectKeys([layoutKey("port", to)]);
  }
  const remove = cell?.type === "imported" && given && (
    <IconButton
      icon={X}
      label="Remove the port"
      onClick={() => editCell<DrawnCell>(name, ({ ports }) => put(ports, port, undefined))}
    />
  );
  return (
    <Section
      title={`Port ${port}`}
      tools={
        <>
          {remove}
          <ItemTools edits={cell?.type === "drawn"} />
        </>
      }
    >
      {given !== undefined && <NameRow label="Port name" name={port} onRename={rename} />}
      {typeof given === "object" ? (
        <Fields
          fields={PORT}
          values={given}
          scope={scope}
          onChange={(key, value) =>
            editCell<DrawnCell>(name, ({ ports }) => put(own(ports, port) as object | undefined, key, value))
          }
        />
      ) : (
        found && (
          <Hint>
            {sentence(found.kind)}
            {found.spec !== undefined && `, ${found.spec}`}, {lengthText(found.width)} µm wide, at{" "}
            {lengthText(found.x)}, {lengthText(found.y)} µm, facing {lengthText(found.angle)}°.
            {given !== undefined && ` It is ${given}.`}
          </Hint>
        )
      )}
    </Section>
  );
}
