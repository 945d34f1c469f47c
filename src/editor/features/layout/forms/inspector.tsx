import { type ReactElement, type ReactNode, useEffect } from "react";
import type { LayoutCell } from "../../../../design/layout-schema.ts";
import { own } from "../../../../design/names.ts";
import { useRequestedFocus } from "../../../inspector/inspector.tsx";
import { Parameters } from "../../../inspector/parameters.tsx";
import { editorState, openCircuit, useEditor } from "../../../state/store.ts";
import { Button } from "../../../ui/button.tsx";
import { Fold, Hint, Section } from "../../../ui/layout.tsx";
import { ADDONS } from "../addons.ts";
import { addCell } from "../commands.ts";
import { copyOf } from "../edits.ts";
import { useOverview } from "../follow.ts";
import type { Overview } from "../geometry/overview.ts";
import { keyOfInstance, keyOfRoute, splitKey } from "../keys.ts";
import {
  CIRCUIT,
  hasCircuit,
  showCell,
  showTechnology,
  useLayout,
  useOpenCellName,
  useSelectedKeys,
} from "../state.ts";
import { CellHead, KeptLayers, summaryOf } from "./cell.tsx";
import { CircuitForm } from "./circuit.tsx";
import { CutSection, RulerSection } from "./cut.tsx";
import { DrawnContents, ItemTools, ReferenceForm } from "./drawn.tsx";
import { MetalEnds } from "./metal.tsx";
import { PartForm } from "./part.tsx";
import { PortForm, PortList } from "./ports.tsx";
import { RouteForm } from "./route.tsx";
import { ShapeForm } from "./shape.tsx";
import { CellStack, TechnologyForm } from "./technology.tsx";
import "../../device/device.css";
import "../layout.css";

interface OpenProps {
  name: string;
  /** A circuit has none, and nor has a cell further down the tree. */
  cell: LayoutCell | undefined;
  overview: Overview | undefined;
}

/** The form of what is selected, if that still exists. */
function selectionForm(keys: string[], { name, cell, overview }: OpenProps): ReactNode {
  if (keys.length === 0) return undefined;
  if (keys.length > 1) return <Section title={`${keys.length} selected`} tools={<ItemTools turns />} />;
  const [key] = keys;
  const { kind, name: item } = splitKey(key);
  const index = Number(item);
  if (kind === "port") {
    const isListed = cell && cell.type !== "parametric" && own(cell.ports, item) !== undefined;
    const exists = isListed || overview?.ports.some((port) => port.name === item);
    return exists ? <PortForm key={key} {...{ name, cell, overview }} port={item} /> : undefined;
  }
  if (cell?.type === "drawn") {
    if (kind === "shape" && cell.shapes?.[index]) return <ShapeForm key={key} {...{ name, cell, index }} />;
    if (kind === "reference" && cell.references?.[index])
      return <ReferenceForm key={key} {...{ name, cell, index, overview }} />;
  }
  const { routes = [], instances = [], undrawn = [] } = overview?.circuit ?? {};
  const { layout } = openCircuit(editorState());
  const route = routes.find((candidate) => keyOfRoute(candidate) === key);
  if (route) return <RouteForm key={key} route={route} overview={overview!} />;
  if (kind === "metal" && layout?.terminal_routes?.[index]) {
    return (
      <Section title="Metal route" tools={<ItemTools />}>
        <MetalEnds index={index} overview={overview} />
      </Section>
    );
  }
  const placed = instances.find((candidate) => keyOfInstance(candidate) === key);
  const exists =
    kind === "extra" ? own(layout?.extras, item) : (placed ?? (kind === "part" && undrawn.includes(item)));
  return exists ? <PartForm key={key} name={item} placed={placed} /> : undefined;
}

/** A larger cell is no single device, and its ends are not looked for unasked. */
const MOST_SEARCHED_SHAPES = 2000;

function InnerCell({ name, overview }: { name: string; overview: Overview }): ReactElement {
  const owner = useEditor(({ design }) => own(design.layout_cells, name));
  const isOwn = useEditor(({ design }) => own(design.layout_cells, overview.name) !== undefined);
  function take(): void {
    if (owner?.type !== "imported") return showCell(overview.name);
    const { ports: _, description: __, ...rest } = copyOf(owner);
    const shapes = overview.layers.reduce((sum, layer) => sum + layer.shapes, 0);
    const findsEnds = overview.ports.length === 0 && shapes <= MOST_SEARCHED_SHAPES;
    addCell(overview.name || "cell", {
      ...rest,
      cell: overview.name,
      ...(findsEnds && { detect_ends: true }),
    });
  }
  return (
    <Section title={overview.name}>
      <Hint>
        Inside {name === CIRCUIT ? "the circuit" : name}. {summaryOf(overview)}
      </Hint>
      {(isOwn || owner?.type === "imported") && (
        <div>
          <Button onClick={take}>
            {owner?.type === "imported" ? "Make it a cell of the design" : "Edit this cell"}
          </Button>
        </div>
      )}
    </Section>
  );
}

function CellForms({ name, cell, overview }: OpenProps & { cell: LayoutCell }): ReactElement {
  return (
    <>
      <CellHead {...{ name, cell, overview }} />
      {cell.type === "drawn" && <DrawnContents name={name} cell={cell} />}
      {overview &&
        ADDONS.map(({ Section: Added }, i) => Added && <Added key={i} name={name} overview={overview} />)}
      <PortList {...{ name, cell, overview }} />
      <CellStack name={name} />
      {cell.type === "imported" && overview && <KeptLayers {...{ name, cell, overview }} />}
    </>
  );
}

export default function LayoutInspector(): ReactElement {
  const [name, overview, keys] = [useOpenCellName(), useOverview(), useSelectedKeys()];
  const inner = useLayout((state) => state.inner);
  const showsTechnology = useLayout((state) => state.showsTechnology);
  const hasCut = useLayout(({ cut }) => cut !== undefined);
  const cell = useEditor(({ design }) =>
    inner === undefined ? own(design.layout_cells, name ?? "") : undefined,
  );
  const description = useEditor(({ design }) => (hasCircuit(design) ? undefined : design.description));
  const holder = useRequestedFocus();
  const subject = JSON.stringify([name, inner, keys, showsTechnology, hasCut]);
  useEffect(() => {
    holder.current!.parentElement!.scrollTo({ top: 0 });
  }, [holder, subject]);

  function forms(): ReactNode {
    if (showsTechnology) return <TechnologyForm />;
    if (name === undefined) {
      return (
        <Section title="Technology">
          <Hint>Layers, kinds of guide, and the extrusions that give them height.</Hint>
          <div>
            <Button onClick={showTechnology}>Edit the technology</Button>
          </div>
        </Section>
      );
    }
    const selection = selectionForm(keys, { name, cell, overview });
    const section = overview && <CutSection overview={overview} always={!selection && !overview.circuit} />;
    const whole = cell ? (
      <CellForms key={name} {...{ name, cell, overview }} />
    ) : inner === undefined ? (
      <CircuitForm overview={overview} />
    ) : (
      overview && (
        <>
          <InnerCell name={name} overview={overview} />
          <PortList name={name} overview={overview} />
        </>
      )
    );
    return (
      <>
        {description && !selection && !hasCut && (
          <section className="section" aria-label="Design">
            <Fold title="About this design" open>
              <Hint>{description}</Hint>
            </Fold>
          </section>
        )}
        <RulerSection />
        {selection}
        {section}
        {!selection && whole}
      </>
    );
  }
  return (
    <div ref={holder} className="layout-inspector">
      {forms()}
      <Parameters />
    </div>
  );
}
