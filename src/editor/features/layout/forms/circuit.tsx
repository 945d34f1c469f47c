import { type ReactElement, useMemo } from "react";
import type { Routing } from "../../../../design/route-schema.ts";
import type { Scope } from "../../../../design/scope.ts";
import { releaseInstance } from "../../../../layout/netlist/edits.ts";
import { itemKey } from "../../../state/items.ts";
import { scopeAt } from "../../../state/scope.ts";
import { edit, editorState, goTo, useEditor } from "../../../state/store.ts";
import { Button } from "../../../ui/button.tsx";
import { Checkbox } from "../../../ui/choice.tsx";
import { Fold, Hint, Section } from "../../../ui/layout.tsx";
import { editCircuit } from "../commands.ts";
import type { Overview } from "../geometry/overview.ts";
import { keyOfRoute } from "../keys.ts";
import { counted, routeLengthText } from "../words.ts";
import { summaryOf } from "./cell.tsx";
import { PickList } from "./entries.tsx";
import { Fields, put } from "./fields.tsx";
import { PadsAndMetal } from "./metal.tsx";
import { RouteIndex } from "./route-index.tsx";
import { type Field, length } from "./tables.ts";

export function useCircuitScope(): Scope {
  const [design, trail] = [useEditor((state) => state.design), useEditor((state) => state.trail)];
  return useMemo(() => scopeAt(design, trail), [design, trail]);
}

const ROUTING: Field[] = [
  { key: "port_spec", kind: "port_spec", otherwise: "automatic" },
  { ...length("radius", "the spec's"), label: "bend radius" },
  length("spacing", "automatic", "The room between parts, and around them."),
];
const METAL: Field[] = [
  { key: "metal_layer", kind: "layer", otherwise: "automatic" },
  length("metal_width", "automatic"),
];

const changeRouting = (recipe: (routing: Routing) => void): void =>
  edit((design) => {
    recipe((design.routing ??= {}));
    if (design.routing.guide && Object.keys(design.routing.guide).length === 0) delete design.routing.guide;
    if (Object.keys(design.routing).length === 0) delete design.routing;
  });

export function CircuitForm({ overview }: { overview?: Overview }): ReactElement {
  const routing = useEditor(({ design }) => design.routing) ?? {};
  const trail = useEditor((state) => state.trail);
  const { instances = [], routes = [], undrawn = [] } = overview?.circuit ?? {};
  const parts = instances.filter(({ kind }) => kind !== "extra");
  const set = (key: string, value: unknown): void => changeRouting((draft) => put(draft, key, value));
  const releaseAll = (): void =>
    editCircuit((circuit) => parts.forEach((placed) => releaseInstance(circuit, placed)));
  const guides = routes.filter(({ source }) => source.kind !== "terminal_route");
  return (
    <>
      <Section title="Routing">
        <Checkbox
          checked={routing.use_lengths === true}
          onChange={(isOn) => set("use_lengths", isOn || undefined)}
        >
          Simulate with routed lengths
        </Checkbox>
        <Fields fields={ROUTING} values={routing} stem="route" onChange={set} />
        <Fold title="Index along the routes">
          <RouteIndex routing={routing} change={changeRouting} />
        </Fold>
        <Fold title="Layer and width of metal">
          <div className="row-group">
            <Fields fields={METAL} values={routing} onChange={set} />
          </div>
        </Fold>
        {overview && <Hint>{summaryOf(overview)} Drag a part, or the middle of a route, to move it.</Hint>}
        {trail.length > 0 && (
          <Hint>This is the inside of {trail.join("/")}, which is open on the schematic.</Hint>
        )}
        {parts.some(({ fixed }) => fixed) && (
          <div>
            <Button onClick={releaseAll}>Place every part automatically</Button>
          </div>
        )}
      </Section>
      <PadsAndMetal overview={overview} />
      <Section title="Routes" tools={<small>{counted(guides.length, "route")}</small>}>
        <PickList
          rows={guides.map((route) => ({
            key: keyOfRoute(route),
            title: route.id,
            detail: routeLengthText(route),
            isFaulty: route.failed,
          }))}
        />
      </Section>
      {undrawn.length > 0 && (
        <Section title="Not on the chip">
          <PickList rows={undrawn.map((title) => ({ key: itemKey("part", title), title }))} />
        </Section>
      )}
    </>
  );
}

export const OnSchematic = (): ReactElement => (
  <Button onClick={() => goTo(editorState().trail, editorState().selection)}>Show on the schematic</Button>
);
