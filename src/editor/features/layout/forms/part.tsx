import { type ReactElement, useCallback } from "react";
import { own } from "../../../../design/names.ts";
import type { InstanceLayout } from "../../../../design/route-schema.ts";
import { PARAMETRIC_CELLS } from "../../../../layout/cells/index.ts";
import { placeInstance, releaseInstance } from "../../../../layout/netlist/edits.ts";
import type { PlacedInstance } from "../../../../layout/netlist/placed.ts";
import { useSolvedDesign, withoutDrawing } from "../../../state/solved-design.ts";
import { openCircuit, openCircuitName, useEditor } from "../../../state/store.ts";
import { Button } from "../../../ui/button.tsx";
import { Select } from "../../../ui/choice.tsx";
import { Hint, Notice, Row, Section } from "../../../ui/layout.tsx";
import { useAsync } from "../../../ui/use-async.ts";
import { tidy } from "../../device/viewport.ts";
import { portsOfPart } from "../../models/edits.ts";
import { editCircuit } from "../commands.ts";
import { layoutKey } from "../keys.ts";
import { renameExtra } from "../metal.ts";
import { placementOf } from "../placing.ts";
import { selectKeys } from "../state.ts";
import { cellTitle, lengthText } from "../words.ts";
import { viewer } from "../worker.ts";
import { CellSettingsFields } from "./cell.tsx";
import { OnSchematic, useCircuitScope } from "./circuit.tsx";
import { ItemTools } from "./drawn.tsx";
import { NameRow } from "./entries.tsx";
import { Fields, NoTool, put } from "./fields.tsx";
import { PLACEMENT } from "./tables.ts";

interface PortPairsProps {
  name: string;
  given: InstanceLayout;
  onChange: (pairs: Record<string, string> | undefined) => void;
}

/** Which port of its cell stands for each port of a part. */
function PortPairs({ name, given, onChange }: PortPairsProps): ReactElement {
  const [design, circuit] = [useSolvedDesign(), useEditor(openCircuitName)];
  const { value, failure } = useAsync(
    useCallback(async () => {
      const ports = portsOfPart(design, { circuit, name }).map((port) => ({
        name: port.name,
        kind: port.kind,
      }));
      return {
        ports,
        ...(await viewer.call((api) => api.portPairs(withoutDrawing(design), circuit, given, ports))),
      };
    }, [design, circuit, name, given]),
  );
  const { ports = [], offered = [] } = value ?? {};
  const pairs = given.ports ?? value?.pairs ?? {};
  /** The port that had the chosen one gets this one's in exchange. */
  function pair(port: string, chosen: string): void {
    const exchanged = Object.entries(pairs).map(([other, had]) => [
      other,
      had === chosen ? own(pairs, port) : had,
    ]);
    const all = [...exchanged.filter(([other]) => other !== port), [port, chosen]].filter(([, to]) => to);
    onChange(all.length > 0 ? (Object.fromEntries(all) as Record<string, string>) : undefined);
  }
  const reset = given.ports && (
    <Button tone="quiet" onClick={() => onChange(undefined)}>
      Pair by name
    </Button>
  );
  return (
    <Section title="Ports on its cell" tools={reset}>
      {failure && <Notice severity="error">{failure}</Notice>}
      {ports.map(({ name: port, kind }) => (
        <Row key={port} label={port} tools={<NoTool />}>
          <Select
            label={`Port of the cell for ${port}`}
            value={own(pairs, port) ?? ""}
            options={[
              { value: "", label: "None" },
              ...offered.filter((other) => other.kind === kind).map((other) => other.name),
            ]}
            onChange={(chosen) => pair(port, chosen)}
          />
        </Row>
      ))}
    </Section>
  );
}

/** A part of the circuit, which is placed or else is off the chip, or an extra cell such as a pad. */
export function PartForm({ name, placed }: { name: string; placed?: PlacedInstance }): ReactElement {
  const [circuit, scope] = [useEditor(openCircuit), useCircuitScope()];
  const cells = useEditor(({ design }) => design.layout_cells);
  const given = placementOf(circuit, name) ?? {};
  const isPart = own(circuit.instances, name) !== undefined;
  const change = (values: Record<string, unknown>): void =>
    editCircuit((draft) => {
      const instance = own(draft.instances, name);
      if (instance) instance.layout ??= {};
      for (const [key, value] of Object.entries(values)) put(placementOf(draft, name), key, value);
      if (instance && Object.keys(instance.layout!).length === 0) delete instance.layout;
    });
  const setPose = (key: string, value: unknown): void =>
    editCircuit((draft) => {
      if (!placementOf(draft, name)?.origin) placeInstance(draft, placed!, {});
      put(placementOf(draft, name), key, value);
    });
  const pose =
    placed &&
    (given.origin
      ? given
      : { origin: [tidy(placed.x), tidy(placed.y)], rotation: placed.rotation, x_reflection: placed.mirror });
  function rename(to: string): void {
    editCircuit((draft) => renameExtra(draft, name, to));
    selectKeys([layoutKey("extra", to)]);
  }
  const isPaired =
    isPart && (own(cells, given.cell ?? "") !== undefined || PARAMETRIC_CELLS.has(given.cell ?? ""));
  const options = [
    ...(isPart
      ? [
          { value: "", label: "The component's own" },
          { value: "none", label: "None: off the chip" },
        ]
      : own(cells, "pad")
        ? []
        : [{ value: "pad", label: "Pad" }]),
    ...Object.keys(cells ?? {}),
    ...[...PARAMETRIC_CELLS.keys()]
      .filter((value) => !own(cells, value))
      .map((value) => ({ value, label: cellTitle(value) })),
  ];
  const cell =
    given.cell ??
    (placed?.kind === "cell" && PARAMETRIC_CELLS.has(placed.cell.name) ? placed.cell.name : undefined);
  const definition = own(cells, cell ?? "");
  const hasSettings =
    given.settings ?? (definition ? definition.type === "drawn" && definition.parameters : cell !== "none");
  return (
    <>
      <Section title={name} tools={<ItemTools turns={!!placed} />}>
        {!isPart && <NameRow label="Name of the cell" name={name} onRename={rename} />}
        {pose && <Fields fields={PLACEMENT} values={pose} scope={scope} onChange={setPose} />}
        <Row label="cell" tools={<NoTool />}>
          <Select
            label="Cell of the part"
            value={given.cell ?? ""}
            options={options}
            onChange={(chosen) =>
              change({ cell: chosen || undefined, settings: undefined, ports: undefined })
            }
          />
        </Row>
        {!placed && <Hint>It is not on the chip.</Hint>}
        {placed?.kind === "outline" && (
          <Hint>An outline stands in for it until it has a cell whose ports are paired with its own.</Hint>
        )}
        {placed?.length !== undefined && <Hint>Its guide is {lengthText(placed.length)} µm long.</Hint>}
        {placed && placed.group.length > 1 && (
          <Hint>It moves with {placed.group.filter((other) => other !== name).join(", ")}.</Hint>
        )}
        <div className="inline layout-section-foot">
          {isPart && <OnSchematic />}
          {isPart && placed?.fixed && (
            <Button onClick={() => editCircuit((draft) => releaseInstance(draft, placed))}>
              Place it for me
            </Button>
          )}
        </div>
      </Section>
      {isPaired && <PortPairs name={name} given={given} onChange={(ports) => change({ ports })} />}
      {cell !== undefined && hasSettings && (
        <Section title="Its cell">
          <CellSettingsFields
            placed
            inherits={given.cell === undefined}
            cell={cell}
            settings={given.settings}
            stem={name}
            scope={scope}
            onChange={(settings) => change({ settings })}
          />
        </Section>
      )}
    </>
  );
}
