import { CopyPlus, Trash2 } from "lucide-react";
import type { ReactElement } from "react";
import type { CellSettings, LayoutCell } from "../../../../design/layout-schema.ts";
import { own } from "../../../../design/names.ts";
import type { Problem } from "../../../../design/problem.ts";
import { ANY_UNIT, type Scope } from "../../../../design/scope.ts";
import { PARAMETRIC_CELLS } from "../../../../layout/cells/index.ts";
import type { CellParameter } from "../../../../layout/cells/kit.ts";
import { matchesLayer } from "../../../../layout/model.ts";
import { attempt } from "../../../state/messages.ts";
import { edit, endGesture, useEditor } from "../../../state/store.ts";
import { IconButton } from "../../../ui/button.tsx";
import { Select } from "../../../ui/choice.tsx";
import { Fold, Hint, Row, Section } from "../../../ui/layout.tsx";
import { addCell, editCell } from "../commands.ts";
import { copyOf, removeCell, renameCell } from "../edits.ts";
import type { Overview } from "../geometry/overview.ts";
import { useLayout, useShown } from "../state.ts";
import { cellTitle, counted, sizeText } from "../words.ts";
import { NameRow } from "./entries.tsx";
import { Fields, NoTool, put } from "./fields.tsx";
import { type Field, fieldOf, length } from "./tables.ts";

type Of<Type> = Extract<LayoutCell, { type: Type }>;

export function summaryOf({ box, layers }: Overview): string {
  const shapes = counted(
    layers.reduce((sum, layer) => sum + layer.shapes, 0),
    "shape",
  );
  return box ? `${sizeText(box)}, ${shapes}.` : "It has no shapes.";
}

interface SettingsProps {
  /** A parametric cell, or one of the design's. */
  cell: string;
  /** Whether a cell of the design with that name counts. */
  placed?: boolean;
  /** What is left empty follows the part's own settings, and not the table. */
  inherits?: boolean;
  settings: CellSettings | undefined;
  stem: string;
  scope?: Scope;
  errors?: Problem[];
  onChange: (settings: CellSettings | undefined) => void;
}

/** The parameters of a cell, from its table. */
export function CellSettingsFields({
  cell,
  placed,
  inherits,
  settings = {},
  onChange,
  ...rest
}: SettingsProps): ReactElement {
  const definition = useEditor(({ design }) => (placed ? own(design.layout_cells, cell) : undefined));
  const locals = Object.entries((definition?.type === "drawn" && definition.parameters) || {});
  const matters = ({ name, replacedBy }: CellParameter): boolean =>
    name in settings || !replacedBy?.every((other) => other in settings);
  const known: Field[] = definition
    ? locals.map(([key, value]) => ({ key, kind: "scalar", unit: ANY_UNIT, otherwise: String(value) }))
    : (PARAMETRIC_CELLS.get(cell)?.parameters.filter(matters).map(fieldOf) ??
      (cell === "pad" ? [length("size", "80")] : []));
  // One that the cell does not have is listed too, so that it can be cleared.
  const strays = Object.keys(settings).filter((key) => !known.some((field) => field.key === key));
  const fields = [
    ...known.map((field) => (inherits ? { ...field, otherwise: "automatic" } : field)),
    ...strays.map((key): Field => ({ key, kind: "list", otherwise: "none" })),
  ];
  function set(key: string, value: unknown): void {
    const next = { ...settings };
    put(next, key, value);
    onChange(Object.keys(next).length > 0 ? next : undefined);
  }
  return <Fields {...rest} fields={fields} values={settings} onChange={set} />;
}

export function CellHead({
  name,
  cell,
  overview,
}: {
  name: string;
  cell: LayoutCell;
  overview?: Overview;
}): ReactElement {
  const source = useEditor(({ design }) =>
    cell.type === "imported" ? own(design.layout_files, cell.file)?.source : undefined,
  );
  const errors = useShown((state) => state.errors);
  function rename(to: string): void {
    edit((design) => renameCell(design, name, to));
    useLayout.setState({ chosen: to });
  }
  const tools = (
    <>
      <IconButton icon={CopyPlus} label="Duplicate the cell" onClick={() => addCell(name, copyOf(cell))} />
      <IconButton
        icon={Trash2}
        label="Remove the cell"
        onClick={() => attempt(() => edit((design) => removeCell(design, name)))}
      />
    </>
  );
  const title =
    cell.type === "parametric"
      ? cellTitle(cell.cell)
      : cell.type === "drawn"
        ? "Drawn cell"
        : `Cell of ${source ?? cell.file}`;
  const inFile = cell.type === "imported" ? (cell.cell ?? "") : "";
  return (
    <Section title={title} tools={tools}>
      <NameRow label="Cell name" name={name} onRename={rename} />
      {overview?.file && (
        <Row label="in the file" tools={<NoTool />}>
          <Select
            label="Cell in the file"
            value={inFile}
            options={[
              ...(overview.file.cells.includes(inFile)
                ? []
                : [{ value: inFile, label: inFile || "The largest top cell" }]),
              ...overview.file.cells,
            ]}
            onChange={(chosen) =>
              editCell(name, (draft) => {
                put(draft, "cell", chosen || undefined);
                // They were those of the cell before.
                put(draft, "ports", undefined);
              })
            }
          />
        </Row>
      )}
      {cell.type === "imported" && !overview && errors.length > 0 && (
        <Fields
          fields={[{ key: "cell", label: "in the file", kind: "text", otherwise: "the largest" }]}
          values={cell}
          onChange={(key, value) => editCell(name, (draft) => put(draft, key, value))}
        />
      )}
      {cell.type === "parametric" && (
        <CellSettingsFields
          cell={cell.cell}
          settings={cell.settings}
          stem={name}
          errors={errors}
          onChange={(settings) => editCell(name, (draft) => put(draft, "settings", settings))}
        />
      )}
      <textarea
        className="quiet"
        aria-label="Description of the cell"
        placeholder={
          (cell.type === "parametric" && PARAMETRIC_CELLS.get(cell.cell)?.help) || "Add a description"
        }
        value={cell.description ?? ""}
        onChange={({ target }) =>
          editCell(name, (draft) => put(draft, "description", target.value || undefined), "description")
        }
        onBlur={endGesture}
      />
      {overview && <Hint>{summaryOf(overview)}</Hint>}
    </Section>
  );
}

/** Which layers of the file are kept, and where each goes. */
export function KeptLayers({
  name,
  cell,
  overview,
}: {
  name: string;
  cell: Of<"imported">;
  overview: Overview;
}): ReactElement {
  const { layers = [] } = overview.file ?? {};
  const named = overview.technology.layers;
  const targetOf = (key: string): string | undefined => {
    if (!cell.layers) return key;
    const move = Object.entries(cell.layers).find(([from]) =>
      matchesLayer(key, named.get(from)?.key ?? from),
    );
    return own(cell.layers, key) ?? move?.[1];
  };
  function set(changed: string, target: string): void {
    const moves = layers.map((key) => [key, key === changed ? target : (targetOf(key) ?? "")]);
    const kept = moves.every(([from, to]) => from === to)
      ? undefined
      : Object.fromEntries(moves.filter(([, to]) => to));
    editCell(name, (draft) => put(draft, "layers", kept));
  }
  return (
    <section className="section" aria-label="Layers of the file">
      <Fold title="Keep, move or drop the file's layers" open={cell.layers !== undefined}>
        {layers.slice(0, 200).map((key) => {
          const target = targetOf(key) ?? "";
          const others = [...new Set([...named.keys(), target])].filter(
            (other) => other !== key && other !== "",
          );
          return (
            <Row key={key} label={key} tools={<NoTool />}>
              <Select
                label={`Layer ${key} of the file`}
                value={target}
                options={[
                  { value: key, label: "Keep" },
                  { value: "", label: "Drop" },
                  ...others.map((value) => ({ value, label: `Move to ${value}` })),
                ]}
                onChange={(chosen) => set(key, chosen)}
              />
            </Row>
          );
        })}
      </Fold>
    </section>
  );
}
