import { Plus, X } from "lucide-react";
import type { ReactElement } from "react";
import { own } from "../../../../design/names.ts";
import type { Circuit } from "../../../../design/schema.ts";
import { PARAMETRIC_CELLS } from "../../../../layout/cells/index.ts";
import { dropTerminals } from "../../../../layout/netlist/edits.ts";
import type { RoutedLayout } from "../../../../layout/netlist/placed.ts";
import { attempt } from "../../../state/messages.ts";
import { openCircuit, useEditor } from "../../../state/store.ts";
import { Button, IconButton } from "../../../ui/button.tsx";
import { Select } from "../../../ui/choice.tsx";
import { Hint, Row, Section } from "../../../ui/layout.tsx";
import { Menu, MenuItem, MenuSeparator } from "../../../ui/menu.tsx";
import { editCircuit } from "../commands.ts";
import type { Overview } from "../geometry/overview.ts";
import { keyOfRoute, layoutKey } from "../keys.ts";
import {
  aboveBox,
  addExtra,
  addMetalRoute,
  addPads,
  bringOut,
  openTerminals,
  terminalsOf,
  unpadded,
} from "../metal.ts";
import { chooseKeys } from "../state.ts";
import { cellTitle, counted, routeLengthText } from "../words.ts";
import { PickList } from "./entries.tsx";
import { NoTool } from "./fields.tsx";

const NOTHING: Pick<RoutedLayout, "instances" | "routes"> = { instances: [], routes: [] };

function addAndSelect(add: (circuit: Circuit) => string): void {
  let key = "";
  editCircuit((circuit) => void (key = add(circuit)));
  chooseKeys([key]);
}

function keepInside(circuit: Circuit): void {
  delete circuit.layout!.terminals;
  dropTerminals(circuit, new Set());
}

/** What a circuit draws but does not simulate. */
export function PadsAndMetal({ overview }: { overview?: Overview }): ReactElement {
  const {
    extras = {},
    terminal_routes: metal = [],
    terminals,
  } = useEditor((state) => openCircuit(state).layout) ?? {};
  const cells = useEditor(({ design }) => design.layout_cells);
  const placed = overview?.circuit ?? NOTHING;
  const waiting = unpadded(placed, terminals);
  const isInner = useEditor(({ trail }) => trail.length > 0);
  const names = [
    ...new Set([...waiting, ...openTerminals(placed), ...terminalsOf(placed)].map(({ name }) => name)),
  ];
  const place = (cell: string): void =>
    addAndSelect((circuit) =>
      layoutKey("extra", addExtra(circuit, cell, { cell, origin: aboveBox(overview?.box) })),
    );
  // Most likely it is to run from a part to a pad that has none yet.
  const [from, to] = [
    names[0],
    openTerminals(placed).findLast(({ name }) => name !== names[0])?.name ?? names[1],
  ];
  const add = (
    <Menu align="end" trigger={<IconButton icon={Plus} label="Add a pad, a cell or metal" />}>
      <MenuItem onSelect={() => place("pad")}>Pad</MenuItem>
      <MenuItem
        disabled={names.length < 2}
        detail="Between two terminals of heaters, modulators or pads."
        onSelect={() => addAndSelect((circuit) => addMetalRoute(circuit, from, to))}
      >
        Metal route
      </MenuItem>
      <MenuSeparator />
      {[...new Set([...Object.keys(cells ?? {}), ...PARAMETRIC_CELLS.keys()])].map((cell) => (
        <MenuItem key={cell} onSelect={() => place(cell)}>
          {own(cells, cell) ? cell : cellTitle(cell)}
        </MenuItem>
      ))}
    </Menu>
  );
  const drawn = new Map(overview?.circuit?.routes.map((route) => [keyOfRoute(route), route]));
  const rows = [
    ...Object.entries(extras).map(([title, { cell }]) => ({
      key: layoutKey("extra", title),
      title,
      detail: cell,
    })),
    ...metal.map((ends, i) => {
      const [key, route] = [layoutKey("metal", i), drawn.get(layoutKey("metal", i))];
      const detail = route ? routeLengthText(route) : "no route";
      return { key, title: `${ends.from} → ${ends.to}`, detail, isFaulty: !route || route.failed };
    }),
  ];
  return (
    <Section title="Pads and metal" tools={add}>
      {waiting.length > 0 && (
        <div className="inline layout-section-foot">
          <Button
            onClick={() => attempt(() => editCircuit((circuit) => addPads(circuit, placed, overview!.box!)))}
          >
            Wire {counted(waiting.length, "open terminal")} to pads
          </Button>
          {isInner && (
            <Button
              title="The circuit around this one can then wire them."
              onClick={() => editCircuit((circuit) => bringOut(circuit, waiting))}
            >
              Bring them out of the subcircuit
            </Button>
          )}
        </div>
      )}
      {terminals && (
        <Row
          label="brought out"
          tools={
            <IconButton icon={X} label="Keep the terminals inside" onClick={() => editCircuit(keepInside)} />
          }
        >
          <Hint>{Object.keys(terminals).join(", ")}</Hint>
        </Row>
      )}
      {rows.length + names.length === 0 && (
        <Hint>
          {placed.instances.some(({ kind }) => kind === "subcircuit")
            ? "To wire the heaters of a subcircuit, enter it on the schematic and bring their terminals out here."
            : "No part here has a terminal, as a heater or a modulator does."}
        </Hint>
      )}
      <PickList rows={rows} />
    </Section>
  );
}

export function MetalEnds({ index, overview }: { index: number; overview?: Overview }): ReactElement[] {
  const route = useEditor((state) => openCircuit(state).layout?.terminal_routes?.[index]);
  const names = terminalsOf(overview?.circuit ?? NOTHING).map(({ name }) => name);
  const set = (end: "from" | "to", terminal: string): void =>
    editCircuit(({ layout }) => {
      const draft = layout!.terminal_routes![index];
      draft[end] = terminal;
      delete draft.waypoints;
    });
  if (!route) return [];
  return (["from", "to"] as const).map((end) => (
    <Row key={end} label={end} tools={<NoTool />}>
      <Select
        label={`Terminal that it runs ${end}`}
        value={route[end]}
        options={names.filter((name) => name !== route[end === "from" ? "to" : "from"])}
        onChange={(terminal) => set(end, terminal)}
      />
    </Row>
  ));
}
