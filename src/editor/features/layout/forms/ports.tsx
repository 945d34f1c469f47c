import { Plus } from "lucide-react";
import type { ReactElement } from "react";
import type { LayoutCell } from "../../../../design/layout-schema.ts";
import { own } from "../../../../design/names.ts";
import { technologyDefinition } from "../../../../layout/technology.ts";
import { useEditor } from "../../../state/store.ts";
import { Button, IconButton } from "../../../ui/button.tsx";
import { Checkbox } from "../../../ui/choice.tsx";
import { Fold, Hint, Section } from "../../../ui/layout.tsx";
import { Menu, MenuItem } from "../../../ui/menu.tsx";
import { sentence } from "../../../ui/value-text.ts";
import { chooseTool } from "../actions.ts";
import { addPort, editCell, editOpenCell } from "../commands.ts";
import { definitionOf, renameCellPort } from "../edits.ts";
import type { Overview } from "../geometry/overview.ts";
import { layoutKey } from "../keys.ts";
import { selectKeys } from "../state.ts";
import { lengthText } from "../words.ts";
import { ItemTools, useCellScope } from "./drawn.tsx";
import { NameRow, PickList } from "./entries.tsx";
import { Fields, put } from "./fields.tsx";
import { PORT } from "./tables.ts";

function Detection({
  name,
  cell,
}: {
  name: string;
  cell: Extract<LayoutCell, { type: "imported" }>;
}): ReactElement {
  const technology = useEditor(({ design }) => design.technology);
  const detected = cell.detect_ports ?? [];
  const specs = new Set([...Object.keys(technologyDefinition({ technology }).port_specs ?? {}), ...detected]);
  const set = (key: string, value: unknown): void => editCell(name, (draft) => put(draft, key, value));
  function detect(spec: string, isOn: boolean): void {
    const all = isOn ? [...detected, spec] : detected.filter((other) => other !== spec);
    set("detect_ports", all.length > 0 ? all : undefined);
  }
  return (
    <Fold title="Find ports at the ends of guides">
      <div className="row-group">
        <Checkbox
          checked={cell.detect_ends === true}
          onChange={(isOn) => set("detect_ends", isOn || undefined)}
        >
          Any guide, at the edge of the cell
        </Checkbox>
        {[...specs].map((spec) => (
          <Checkbox key={spec} checked={detected.includes(spec)} onChange={(isOn) => detect(spec, isOn)}>
            <span>{spec} guides, anywhere</span>
          </Checkbox>
        ))}
        {cell.ports && (
          <div>
            <Button onClick={() => set("ports", undefined)}>Go back to the file's ports</Button>
          </div>
        )}
      </div>
    </Fold>
  );
}

interface PortsProps {
  name: string;
  cell?: LayoutCell;
  overview?: Overview;
}

export function PortList({ name, cell, overview }: PortsProps): ReactElement {
  const { ports = [], offers = [] } = overview ?? {};
  const isEditable = cell !== undefined && cell.type !== "parametric";
  const given = (isEditable && cell.ports) || {};
  const faulty = Object.keys(given).filter((title) => !ports.some((port) => port.name === title));
  const tools = isEditable && (
    <Menu align="end" trigger={<IconButton icon={Plus} label="Add a port" />}>
      <MenuItem keys="O" onSelect={() => chooseTool("port")}>
        At the end of a guide
      </MenuItem>
      <MenuItem onSelect={() => addPort({ x: 0, y: 0, angle: 180 })}>At a point</MenuItem>
      {offers
        .filter((offer) => !Object.values(given).includes(offer))
        .map((offer) => (
          <MenuItem key={offer} onSelect={() => addPort(offer)}>
            {offer}
          </MenuItem>
        ))}
    </Menu>
  );
  const rows = [
    ...ports.map(({ name: title, x, y, angle }) => ({
      title,
      detail: `${lengthText(x)}, ${lengthText(y)} µm, ${lengthText(angle)}°`,
    })),
    ...faulty.map((title) => ({ title })),
  ];
  return (
    <Section title="Ports" tools={tools}>
      {overview && rows.length === 0 && <Hint>None yet.</Hint>}
      <PickList rows={rows.map((row) => ({ ...row, key: layoutKey("port", row.title) }))} />
      {cell?.type === "imported" && <Detection name={name} cell={cell} />}
    </Section>
  );
}

/** A port that is given outright, or comes from a file, can be changed. Any other is only described. */
export function PortForm({ name, cell, port, overview }: PortsProps & { port: string }): ReactElement {
  const scope = useCellScope(cell?.type === "drawn" ? cell : {});
  const found = overview?.ports.find((candidate) => candidate.name === port);
  const listed = cell && cell.type !== "parametric" ? own(cell.ports, port) : undefined;
  const given = listed ?? (cell?.type === "imported" ? found && definitionOf(found) : undefined);
  function rename(to: string): void {
    editOpenCell((_, design) => renameCellPort(design, name, port, to));
    selectKeys([layoutKey("port", to)]);
  }
  const set = (key: string, value: unknown): void =>
    editOpenCell(({ ports }) => put(own(ports, port) as object | undefined, key, value));
  return (
    <Section title={`Port ${port}`} tools={<ItemTools turns={typeof given === "object"} />}>
      {given !== undefined && <NameRow label="Port name" name={port} onRename={rename} />}
      {typeof given === "object" ? (
        <Fields fields={PORT} values={given} scope={scope} onChange={set} />
      ) : (
        found && (
          <Hint>
            {sentence(found.kind)}
            {found.spec !== undefined && `, ${found.spec}`}, {lengthText(found.width)} µm wide, at{" "}
            {lengthText(found.x)}, {lengthText(found.y)} µm, facing {lengthText(found.angle)}°.
            {given !== undefined && ` It is ${given}.`}
            {given === undefined &&
              cell?.type === "drawn" &&
              " It is the end of a path, and moves with that."}
          </Hint>
        )
      )}
    </Section>
  );
}
