import { ArrowLeft, Plus } from "lucide-react";
import { type ReactElement, type ReactNode, useMemo } from "react";
import {
  LAYOUT_LIMITS,
  type LayoutShape,
  type ReferenceDefinition,
} from "../../../../design/layout-schema.ts";
import { own } from "../../../../design/names.ts";
import { Scope } from "../../../../design/scope.ts";
import { PARAMETRIC_CELLS } from "../../../../layout/cells/index.ts";
import { ActionButton } from "../../../actions/action-button.tsx";
import { applies } from "../../../actions/keys.ts";
import { edit, editorState, useEditor } from "../../../state/store.ts";
import { Button, IconButton } from "../../../ui/button.tsx";
import { Section } from "../../../ui/layout.tsx";
import { Menu, MenuItem, MenuSeparator } from "../../../ui/menu.tsx";
import { useDesignScope } from "../../../ui/scalar-field.tsx";
import { sentence } from "../../../ui/value-text.ts";
import { ITEM_ACTIONS, TURN_ACTIONS } from "../actions.ts";
import { activeLayer, addItems, addShape, editCell, pathStyle } from "../commands.ts";
import * as edits from "../edits.ts";
import type { DrawnCell } from "../edits.ts";
import type { Overview } from "../geometry/overview.ts";
import { layoutKey } from "../keys.ts";
import { chooseKeys, showCell } from "../state.ts";
import { cellTitle } from "../words.ts";
import { CellSettingsFields } from "./cell.tsx";
import { NameRow, OwnParameters, PickList } from "./entries.tsx";
import { Fields, put } from "./fields.tsx";
import { ARRAY, PLACEMENT } from "./tables.ts";

export interface DrawnProps {
  name: string;
  cell: DrawnCell;
}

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
        <PickList
          rows={shapes.map((shape, i) => ({
            key: layoutKey("shape", i),
            title: nameOf(shape) ?? `${shape.type} ${i + 1}`,
            detail: shape.layer ?? ((shape.type === "path" && shape.port_spec) || "not drawn"),
          }))}
        />
      </Section>
      <Section title="References" tools={addMenu("Place a cell", references.length, cellItems)}>
        <PickList
          rows={references.map((reference, i) => ({
            key: layoutKey("reference", i),
            title: reference.name ?? `reference ${i + 1}`,
            detail: reference.cell,
          }))}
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

/** The buttons beside the title of what is selected. */
export function ItemTools({ turns }: { turns?: boolean }): ReactElement {
  const [clockwise, , , mirror] = TURN_ACTIONS;
  return (
    <>
      {[...(turns ? [clockwise, mirror] : []), ...ITEM_ACTIONS].map(
        (action) => applies(action, editorState()) && <ActionButton key={action.label} action={action} />,
      )}
      <IconButton icon={ArrowLeft} label="Deselect" title="Deselect (Esc)" onClick={() => chooseKeys([])} />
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
