import { Plus } from "lucide-react";
import type { ReactElement } from "react";
import { own } from "../../../../design/names.ts";
import { ROUTE_LIMITS, type WireType } from "../../../../design/route-schema.ts";
import { routeSettings, setRoute } from "../../../../layout/netlist/edits.ts";
import type { PlacedRoute } from "../../../../layout/netlist/placed.ts";
import { openCircuit, useEditor } from "../../../state/store.ts";
import { Button, IconButton } from "../../../ui/button.tsx";
import { Select } from "../../../ui/choice.tsx";
import { Hint, Notice, Row, Section } from "../../../ui/layout.tsx";
import { tidy } from "../../device/viewport.ts";
import { editCircuit } from "../commands.ts";
import { shiftedPoint } from "../edits.ts";
import type { Overview } from "../geometry/overview.ts";
import { lengthText, routeLengthText } from "../words.ts";
import { OnSchematic, useCircuitScope } from "./circuit.tsx";
import { ItemTools } from "./drawn.tsx";
import { EffectiveLength } from "./effective-length.tsx";
import { Fields, NoTool, put } from "./fields.tsx";
import { MetalEnds } from "./metal.tsx";
import { PointList } from "./shape.tsx";
import { type Field, length } from "./tables.ts";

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
      <Section title={source.kind === "terminal_route" ? "Metal route" : route.id} tools={<ItemTools />}>
        {overview.problems
          .filter(({ routes }) => routes?.includes(route.id))
          .slice(0, 3)
          .map(({ severity, message }) => (
            <Notice key={message} severity={severity}>
              {message}
            </Notice>
          ))}
        {source.kind === "terminal_route" && <MetalEnds index={source.index} overview={overview} />}
        <Row label="length" help="Of the centre line.">
          <output aria-label="Length of the route">{routeLengthText(route)}</output>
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
