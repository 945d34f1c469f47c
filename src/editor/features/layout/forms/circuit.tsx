import { Plus } from "lucide-react";
import { type ReactElement, useMemo } from "react";
import { own } from "../../../../design/names.ts";
import { ROUTE_LIMITS, type Routing, type WireType } from "../../../../design/route-schema.ts";
import type { Scope } from "../../../../design/scope.ts";
import { PARAMETRIC_CELLS } from "../../../../layout/cells/index.ts";
import { placeInstance, releaseInstance, routeSettings, setRoute } from "../../../../layout/netlist/edits.ts";
import type { PlacedInstance, PlacedRoute } from "../../../../layout/netlist/placed.ts";
import { itemKey } from "../../../state/items.ts";
import { scopeAt } from "../../../state/scope.ts";
import { edit, editorState, goTo, openCircuit, useEditor } from "../../../state/store.ts";
import { Button, IconButton } from "../../../ui/button.tsx";
import { Checkbox, Select } from "../../../ui/choice.tsx";
import { Fold, Hint, Notice, Row, Section } from "../../../ui/layout.tsx";
import { tidy } from "../../device/viewport.ts";
import { editCircuit } from "../commands.ts";
import { shiftedPoint } from "../edits.ts";
import type { Overview } from "../geometry/overview.ts";
import { keyOfRoute } from "../keys.ts";
import { placementOf } from "../placing.ts";
import { selectKeys } from "../state.ts";
import { cellTitle, counted, lengthText } from "../words.ts";
import { CellSettingsFields, summaryOf } from "./cell.tsx";
import { ItemTools } from "./drawn.tsx";
import { PointList } from "./shape.tsx";
import { EffectiveLength } from "./effective-length.tsx";
import { Fields, NoTool, put } from "./fields.tsx";
import { type Field, PLACEMENT, length, number } from "./tables.ts";

const MOST_LISTED = 200;

function useCircuitScope(): Scope {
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
const GUIDE: Field[] = [
  { ...number("n_eff", "automatic", "Of the guide that each routed wire becomes."), label: "n_eff" },
  { ...number("n_group", "automatic"), label: "n_group" },
  { key: "propagation_loss", kind: "scalar", unit: "dB/µm", otherwise: "0" },
];

const changeRouting = (recipe: (routing: Routing) => void): void =>
  edit((design) => {
    recipe((design.routing ??= {}));
    if (design.routing.guide && Object.keys(design.routing.guide).length === 0) delete design.routing.guide;
    if (Object.keys(design.routing).length === 0) delete design.routing;
  });

const lengthOf = ({ failed, type, length: drawn }: PlacedRoute): string =>
  failed ? "no route" : type === "virtual" || type === "connection" ? type : `${lengthText(drawn)} µm`;

export function CircuitForm({ overview }: { overview?: Overview }): ReactElement {
  const routing = useEditor(({ design }) => design.routing) ?? {};
  const trail = useEditor((state) => state.trail);
  const { instances = [], routes = [], undrawn = [] } = overview?.circuit ?? {};
  const set = (key: string, value: unknown): void => changeRouting((draft) => put(draft, key, value));
  const releaseAll = (): void =>
    editCircuit((circuit) => instances.forEach((placed) => releaseInstance(circuit, placed)));
  const indices = [
    { value: "none", label: "As typed" },
    { value: "modes", label: "Solved modes" },
    ...(routing.index?.type === "table" ? [{ value: "table", label: "The design's table" }] : []),
  ];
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
        <Fold title="Index of the routes, and metal">
          <Row label="index" help="Along each guide that has no index of its own." tools={<NoTool />}>
            <Select
              label="Index along routes"
              value={routing.index?.type ?? "none"}
              options={indices}
              onChange={(type) => type !== "table" && set("index", type === "modes" ? { type } : undefined)}
            />
          </Row>
          <Fields
            fields={GUIDE}
            values={routing.guide}
            onChange={(key, value) => changeRouting((draft) => put((draft.guide ??= {}), key, value))}
          />
          <Fields fields={METAL} values={routing} onChange={set} />
        </Fold>
        {overview && <Hint>{summaryOf(overview)} Drag a part, or the middle of a route, to move it.</Hint>}
        {trail.length > 0 && (
          <Hint>This is the inside of {trail.join("/")}, which is open on the schematic.</Hint>
        )}
        {instances.some(({ fixed }) => fixed) && (
          <div>
            <Button onClick={releaseAll}>Place everything automatically</Button>
          </div>
        )}
      </Section>
      <Section title="Routes" tools={<small>{counted(routes.length, "route")}</small>}>
        <ul className="pick-list">
          {routes.slice(0, MOST_LISTED).map((route) => (
            <li key={route.id}>
              <button type="button" onClick={() => selectKeys([keyOfRoute(route)])}>
                <span className="plain-value grow">{route.id}</span>
                <span className={route.failed ? "field-error" : "hint"}>{lengthOf(route)}</span>
              </button>
            </li>
          ))}
        </ul>
      </Section>
      {undrawn.length > 0 && (
        <Section title="Not on the chip">
          <ul className="pick-list">
            {undrawn.slice(0, MOST_LISTED).map((name) => (
              <li key={name}>
                <button type="button" onClick={() => selectKeys([itemKey("part", name)])}>
                  <span className="plain-value">{name}</span>
                </button>
              </li>
            ))}
          </ul>
        </Section>
      )}
    </>
  );
}

const OnSchematic = (): ReactElement => (
  <Button onClick={() => goTo(editorState().trail, editorState().selection)}>Show on the schematic</Button>
);

/** A part of the circuit, which is placed or else is off the chip. */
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
  const options = [
    ...(isPart
      ? [
          { value: "", label: "The component's own" },
          { value: "none", label: "None: off the chip" },
        ]
      : []),
    ...Object.keys(cells ?? {}),
    ...[...PARAMETRIC_CELLS.keys()]
      .filter((value) => !own(cells, value))
      .map((value) => ({ value, label: cellTitle(value) })),
  ];
  const cell =
    given.cell ??
    (placed?.kind === "cell" && PARAMETRIC_CELLS.has(placed.cell.name) ? placed.cell.name : undefined);
  return (
    <>
      <Section title={name} tools={<ItemTools turns={!!placed} edits={false} />}>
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
          <Hint>It has no cell of its own, so an outline stands in for it.</Hint>
        )}
        {placed?.length !== undefined && <Hint>Its guide is {lengthText(placed.length)} µm long.</Hint>}
        {placed && placed.group.length > 1 && (
          <Hint>It moves with {placed.group.filter((other) => other !== name).join(", ")}.</Hint>
        )}
        <div className="inline layout-section-foot">
          {isPart && <OnSchematic />}
          {placed?.fixed && (
            <Button onClick={() => editCircuit((draft) => releaseInstance(draft, placed))}>
              Place it for me
            </Button>
          )}
        </div>
      </Section>
      {cell !== undefined && cell !== "none" && (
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

const WANTED: Field = {
  ...length("length", "the route's", "The route winds to make up a length that is given."),
  label: "wanted length",
};

const TYPES: { value: WireType; label: string }[] = [
  { value: "manhattan", label: "Manhattan" },
  { value: "s_bend", label: "S bend" },
  { value: "connection", label: "Butt the parts" },
  { value: "virtual", label: "Not drawn" },
];

export function RouteForm({ route, overview }: { route: PlacedRoute; overview: Overview }): ReactElement {
  const [circuit, scope] = [useEditor(openCircuit), useCircuitScope()];
  const settings = routeSettings(circuit, route);
  const { type, metal, source } = route;
  function set(key: string, value: unknown): void {
    const next = { ...settings };
    put(next, key, value);
    if (key === "type") delete next.waypoints;
    editCircuit((draft) => setRoute(draft, route, next));
  }
  const isDrawn = type === "manhattan" || type === "s_bend";
  const types = TYPES.filter(({ value }) =>
    source.kind === "guide"
      ? value === "manhattan" || value === "s_bend"
      : !metal || value === "manhattan" || value === "virtual",
  );
  const fields = [
    ...(metal ? [] : [length("radius", lengthText(route.radius))]),
    length("width", lengthText(route.width)),
  ];
  const { waypoints = [] } = settings;
  const corners = route.corners.map(([x, y]) => [tidy(x), tidy(y)]).slice(0, ROUTE_LIMITS.waypoints);
  const more =
    waypoints.length > 0
      ? [...waypoints, shiftedPoint(waypoints.at(-1)!, [20, 0])]
      : corners.length > 0
        ? corners
        : [shiftedPoint(route.points[0], [20, 0])];
  return (
    <>
      <Section title={route.id} tools={<ItemTools edits={false} />}>
        {overview.problems
          .filter(({ routes }) => routes?.includes(route.id))
          .slice(0, 3)
          .map(({ severity, message }) => (
            <Notice key={message} severity={severity}>
              {message}
            </Notice>
          ))}
        <Row label="length" help="Of the centre line.">
          <output aria-label="Length of the route">{lengthOf(route)}</output>
        </Row>
        {isDrawn && !metal && !route.failed && <EffectiveLength id={route.id} />}
        {source.kind === "guide" && (
          <Fields
            fields={[WANTED]}
            values={own(circuit.instances, source.instance)?.settings}
            scope={scope}
            stem={source.instance}
            onChange={(key, value) =>
              editCircuit((draft) => {
                const guide = own(draft.instances, source.instance);
                if (guide) put((guide.settings ??= {}), key, value);
              })
            }
          />
        )}
        {source.kind !== "terminal_route" && (
          <Row label="type" tools={<NoTool />}>
            <Select
              label="Type of the route"
              value={type}
              options={types}
              onChange={(chosen) => set("type", chosen)}
            />
          </Row>
        )}
        {isDrawn && <Fields fields={fields} values={settings} scope={scope} onChange={set} />}
        {source.kind === "guide" && (
          <Hint>
            From {route.from} to {route.to}.
          </Hint>
        )}
        <div className="inline layout-section-foot">
          {source.kind !== "terminal_route" && <OnSchematic />}
          {Object.keys(settings).length > 0 && (
            <Button onClick={() => editCircuit((draft) => setRoute(draft, route, {}))}>
              Route it for me
            </Button>
          )}
        </div>
      </Section>
      {type === "manhattan" && (
        <Section
          title="Waypoints"
          tools={
            <IconButton
              icon={Plus}
              label="Add waypoints"
              disabled={waypoints.length >= ROUTE_LIMITS.waypoints}
              onClick={() => set("waypoints", more)}
            />
          }
        >
          {waypoints.length === 0 && (
            <Hint>None, so it finds its own way. Drag a leg between two bends to steer it.</Hint>
          )}
          <PointList
            noun="waypoint"
            points={waypoints}
            least={0}
            scope={scope}
            onChange={(points) => set("waypoints", points.length > 0 ? points : undefined)}
          />
        </Section>
      )}
    </>
  );
}
