// Changes to a circuit's layout. They work in place, and import no geometry.
import { own, splitPortReference } from "../../design/names.ts";
import type { InstanceLayout, WireLayout } from "../../design/route-schema.ts";
import type { Circuit } from "../../design/schema.ts";
import type { PlacedInstance, PlacedRoute } from "./placed.ts";

type Pose = Pick<PlacedInstance, "x" | "y" | "rotation" | "mirror">;

const toNanometre = (length: number): number => Math.round(length * 1000) / 1000 + 0;

function layoutOf(circuit: Circuit, name: string): InstanceLayout {
  const instance = own(circuit.instances, name);
  return instance ? (instance.layout ??= {}) : (own(circuit.layout?.extras, name) ?? {});
}

function dropIfEmpty(circuit: Circuit, name: string): void {
  const instance = own(circuit.instances, name);
  if (instance?.layout?.wires && Object.keys(instance.layout.wires).length === 0)
    delete instance.layout.wires;
  if (instance?.layout && Object.keys(instance.layout).length === 0) delete instance.layout;
}

/** Hands an instance, and those connected to it, back to automatic placement. */
export function releaseInstance(circuit: Circuit, { group }: PlacedInstance): void {
  for (const name of group) {
    const layout = layoutOf(circuit, name);
    delete layout.origin;
    delete layout.rotation;
    dropIfEmpty(circuit, name);
  }
}

/** Moves, turns or mirrors an instance. Those connected to it follow. */
export function placeInstance(circuit: Circuit, placed: PlacedInstance, change: Partial<Pose>): void {
  const { x, y, rotation, mirror } = { ...placed, ...change };
  releaseInstance(circuit, placed);
  const layout = layoutOf(circuit, placed.name);
  layout.origin = [toNanometre(x), toNanometre(y)];
  if (rotation % 360 !== 0) layout.rotation = ((rotation % 360) + 360) % 360;
  if (mirror) layout.x_reflection = true;
  else delete layout.x_reflection;
}

/** What the design says of a route. */
export function routeSettings(circuit: Circuit, { source }: PlacedRoute): WireLayout {
  if (source.kind === "terminal_route") {
    const { width, waypoints } = circuit.layout?.terminal_routes?.[source.index] ?? {};
    return { ...(width !== undefined && { width }), ...(waypoints && { waypoints }) };
  }
  const layout = own(circuit.instances, source.instance)?.layout;
  return (source.kind === "guide" ? layout?.route : own(layout?.wires, source.port)) ?? {};
}

/** Replaces that. With `{}` the route is automatic again. Only a wire can be a connection or virtual. */
export function setRoute(circuit: Circuit, { source, to, metal }: PlacedRoute, settings: WireLayout): void {
  if (source.kind === "terminal_route") {
    const routes = circuit.layout!.terminal_routes!;
    const { width, waypoints } = settings;
    const ends = { from: routes[source.index].from, to };
    routes[source.index] = {
      ...ends,
      ...(width !== undefined && { width }),
      ...(waypoints && { waypoints }),
    };
    return;
  }
  const layout = layoutOf(circuit, source.instance);
  if (source.kind === "guide") {
    const { type, ...course } = settings;
    layout.route = type === "s_bend" ? { type, ...course } : course;
    return;
  }
  const far = splitPortReference(to);
  if (!metal) delete own(circuit.instances, far.instance)?.layout?.wires?.[far.port];
  if (Object.keys(settings).length > 0) layout.wires = { ...layout.wires, [source.port]: settings };
  else delete layout.wires?.[source.port];
  for (const name of [source.instance, far.instance]) dropIfEmpty(circuit, name);
}

/** Takes away the metal routes and the exported terminals of parts or extras that are going. */
export function dropTerminals(circuit: Circuit, names: ReadonlySet<string>): void {
  const { layout } = circuit;
  if (!layout) return;
  const goes = (terminal: string): boolean => names.has(splitPortReference(terminal).instance);
  layout.terminal_routes &&= layout.terminal_routes.filter(({ from, to }) => !goes(from) && !goes(to));
  for (const [name, terminal] of Object.entries(layout.terminals ?? {}))
    if (goes(terminal)) delete layout.terminals![name];
  for (const key of ["extras", "terminal_routes", "terminals"] as const)
    if (Object.keys(layout[key] ?? {}).length === 0) delete layout[key];
  if (Object.keys(layout).length === 0) delete circuit.layout;
}
