import { CopyPlus, Plus, Trash2 } from "lucide-react";
import type { ReactElement } from "react";
import type { CellSettings, LayoutCell, PortDefinition } from "../../../../design/layout-schema.ts";
import { own } from "../../../../design/names.ts";
import type { Problem } from "../../../../design/problem.ts";
import { ANY_UNIT, type Scope } from "../../../../design/scope.ts";
import { PARAMETRIC_CELLS } from "../../../../layout/cells/index.ts";
import { type Port, matchesLayer } from "../../../../layout/model.ts";
import { technologyDefinition } from "../../../../layout/technology.ts";
import { attempt } from "../../../state/messages.ts";
import { edit, endGesture, useEditor } from "../../../state/store.ts";
import { IconButton } from "../../../ui/button.tsx";
import { Checkbox, Segmented, Select } from "../../../ui/choice.tsx";
import { Fold, Hint, Row, Section } from "../../../ui/layout.tsx";
import { Menu, MenuItem } from "../../../ui/menu.tsx";
import { tidy } from "../../device/viewport.ts";
import { addCell, editCell } from "../commands.ts";
import { type DrawnCell, copyOf, freePort, removeCell, renameCell } from "../edits.ts";
import type { Overview } from "../geometry/overview.ts";
import { layoutKey } from "../keys.ts";
import { selectKeys, useLayout, useSelectedKeys, useShown } from "../state.ts";
import { cellTitle, counted, lengthText, sizeText } from "../words.ts";
import { NameRow } from "./entries.tsx";
import { Fields, NoTool, put } from "./fields.tsx";
import { type Field, fieldOf } from "./tables.ts";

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
  const known: Field[] = definition
    ? locals.map(([key, value]) => ({ key, kind: "scalar", unit: ANY_UNIT, otherwise: String(value) }))
    : (PARAMETRIC_CELLS.get(cell)?.parameters.map(fieldOf) ?? []);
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
            onChange={(chosen) => editCell(name, (draft) => put(draft, "cell", chosen || undefined))}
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

const definitionOf = ({ x, y, angle, width, kind, layer, spec }: Port): PortDefinition => ({
  x: tidy(x),
  y: tidy(y),
  angle: tidy(angle),
  width: tidy(width),
  ...(spec !== undefined && { port_spec: spec }),
  ...(layer !== undefined && { layer }),
  ...(kind !== "optical" && { kind }),
});

const MOST_LISTED = 200;

function PortSources({
  name,
  cell,
  ports,
}: {
  name: string;
  cell: Of<"imported">;
  ports: Port[];
}): ReactElement {
  const technology = useEditor(({ design }) => design.technology);
  const detected = cell.detect_ports ?? [];
  const listed = (): unknown =>
    Object.fromEntries(ports.slice(0, MOST_LISTED).map((port) => [port.name, definitionOf(port)]));
  const detect = (spec: string, isOn: boolean): void => {
    const specs = isOn ? [...detected, spec] : detected.filter((other) => other !== spec);
    editCell(name, (draft) => put(draft, "detect_ports", specs.length > 0 ? specs : undefined));
  };
  const options = [
    { value: "file", label: "From the file" },
    { value: "own", label: "Edited here" },
  ];
  return (
    <>
      <Segmented
        label="Where ports come from"
        value={cell.ports ? "own" : "file"}
        options={options}
        onChange={(kind) =>
          editCell(name, (draft) =>
            put(draft, "ports", kind === "own" ? (cell.ports ?? listed()) : undefined),
          )
        }
      />
      <Row label="detect ends of" help="The end of every guide of this kind becomes a port.">
        {[
          ...new Set([...Object.keys(technologyDefinition({ technology }).port_specs ?? {}), ...detected]),
        ].map((spec) => (
          <Checkbox
            key={spec}
            label={`Detect ${spec}`}
            checked={detected.includes(spec)}
            onChange={(isOn) => detect(spec, isOn)}
          >
            <span>{spec}</span>
          </Checkbox>
        ))}
      </Row>
    </>
  );
}

export function PortList({
  name,
  cell,
  overview,
}: {
  name?: string;
  cell?: LayoutCell;
  overview?: Overview;
}): ReactElement {
  const keys = useSelectedKeys();
  const { ports = [], offers = [] } = overview ?? {};
  const given = cell && cell.type !== "parametric" ? cell.ports : undefined;
  const names = [...new Set([...ports.map((port) => port.name), ...Object.keys(given ?? {})])];
  function add(port: PortDefinition | string): void {
    const free = freePort(cell as DrawnCell, names);
    editCell<DrawnCell>(name!, (draft) => void (draft.ports = { ...draft.ports, [free]: port }));
    selectKeys([layoutKey("port", free)]);
  }
  const tools = (cell?.type === "drawn" || given) && (
    <Menu align="end" trigger={<IconButton icon={Plus} label="Add a port" />}>
      <MenuItem onSelect={() => add({ x: 0, y: 0, angle: 180 })}>At a point</MenuItem>
      {offers
        .filter((offer) => !Object.values(given ?? {}).includes(offer))
        .map((offer) => (
          <MenuItem key={offer} onSelect={() => add(offer)}>
            {offer}
          </MenuItem>
        ))}
    </Menu>
  );
  return (
    <Section title="Ports" tools={tools}>
      {cell?.type === "imported" && <PortSources name={name!} cell={cell} ports={ports} />}
      {overview && names.length === 0 && (
        <Hint>
          {cell?.type !== "imported"
            ? "None."
            : cell.detect_ports
              ? "No guide ends with the layer and the width of that port spec."
              : "The file leaves none open."}
        </Hint>
      )}
      <ul className="pick-list">
        {names.slice(0, MOST_LISTED).map((title) => {
          const [key, port] = [layoutKey("port", title), ports.find((found) => found.name === title)];
          return (
            <li key={key}>
              <button type="button" aria-pressed={keys.includes(key)} onClick={() => selectKeys([key])}>
                <span className="plain-value grow">{title}</span>
                {port && (
                  <span className="hint">{`${lengthText(port.x)}, ${lengthText(port.y)} µm, ${lengthText(port.angle)}°`}</span>
                )}
              </button>
            </li>
          );
        })}
      </ul>
      {names.length > MOST_LISTED && <Hint>And {names.length - MOST_LISTED} more.</Hint>}
    </Section>
  );
}
