// Pads, other cells with no model, and the metal between terminals, in a draft of a circuit.
import { own, portReference, splitPortReference } from "../../../design/names.ts";
import { fail } from "../../../design/problem.ts";
import type { CircuitLayout } from "../../../design/route-schema.ts";
import type { Circuit } from "../../../design/schema.ts";
import type { Box, Port } from "../../../layout/model.ts";
import { dropTerminals } from "../../../layout/netlist/edits.ts";
import type { RoutedLayout } from "../../../layout/netlist/placed.ts";
import { direction } from "../../../layout/transform.ts";
import { checkNewName, freeKey, renameKey } from "../../edits/records.ts";
import { copyOf } from "./edits.ts";
import { layoutKey, splitKey } from "./keys.ts";

type Placed = Pick<RoutedLayout, "instances" | "routes">;
type Extra = NonNullable<CircuitLayout["extras"]>[string];

/** In µm: the side of a pad, the usual pitch of probes, and the room for one more route to pass. */
const [PAD, PITCH, LANE] = [80, 100, 15];

/** Each is named "instance,terminal". */
export const terminalsOf = ({ instances }: Placed): Port[] =>
  instances.flatMap(({ name, ports }) =>
    ports
      .filter(({ kind }) => kind === "electrical")
      .map((port) => ({ ...port, name: portReference(name, port.name) })),
  );

/** Those that no metal reaches. */
export function openTerminals(placed: Placed): Port[] {
  const wired = new Set(placed.routes.flatMap(({ from, to }) => [from, to]));
  return terminalsOf(placed).filter(({ name }) => !wired.has(name));
}

/** The open terminals of parts, as against those of pads, that the circuit does not bring out either. */
export function unpadded(placed: Placed, exported: Record<string, string> = {}): Port[] {
  const extras = new Set(placed.instances.filter(({ kind }) => kind === "extra").map(({ name }) => name));
  return openTerminals(placed).filter(
    ({ name }) => !extras.has(splitPortReference(name).instance) && !Object.values(exported).includes(name),
  );
}

/** Makes them terminals of a subcircuit's own cell, for the circuit around it to wire. */
export function bringOut(circuit: Circuit, terminals: Port[]): void {
  const exported = ((circuit.layout ??= {}).terminals ??= {});
  for (const { name } of terminals)
    exported[freeKey(name.replace(/[,:]/g, "_"), exported, circuit.ports)] = name;
}

/** Returns its name. */
export function addExtra(circuit: Circuit, wanted: string, extra: Extra): string {
  const layout = (circuit.layout ??= {});
  const name = freeKey(wanted.replaceAll(",", "_"), circuit.instances, layout.extras);
  layout.extras = { ...layout.extras, [name]: extra };
  return name;
}

/** A place above all that is drawn. */
export const aboveBox = (box: Box | undefined): [number, number] =>
  box ? [Math.round((box.left + box.right) / 2), Math.ceil(box.top + PAD / 2 + 2 * LANE)] : [0, 0];

/** Returns its key. */
export const addMetalRoute = (circuit: Circuit, from: string, to: string): string =>
  layoutKey("metal", ((circuit.layout ??= {}).terminal_routes ??= []).push({ from, to }) - 1);

/** The places nearest to these, in order, that are a pitch apart: pooling of adjacent violators. */
function spreadOut(wanted: number[]): number[] {
  const pools: { sum: number; count: number }[] = [];
  wanted.forEach((x, i) => {
    const pool = { sum: x - PITCH * i, count: 1 };
    while (pools.length > 0 && pools.at(-1)!.sum / pools.at(-1)!.count > pool.sum / pool.count) {
      const { sum, count } = pools.pop()!;
      Object.assign(pool, { sum: pool.sum + sum, count: pool.count + count });
    }
    pools.push(pool);
  });
  return pools
    .flatMap(({ sum, count }) => Array<number>(count).fill(sum / count))
    .map((x, i) => Math.round(1000 * (x + PITCH * i)) / 1000);
}

/** A pad and a route for each open terminal, in a row above the box and a row below it. */
export function addPads(circuit: Circuit, placed: Placed, box: Box): void {
  const open = unpadded(placed, circuit.layout?.terminals);
  const boxes = new Map(placed.instances.map((part) => [part.name, part.box]));
  const wired = placed.instances.filter(({ ports }) => ports.some(({ kind }) => kind === "electrical"));
  // It goes the way that it faces, unless more parts with metal lie that way than the other.
  const sideOf = ({ name, x, y, angle }: Port): number => {
    const inLine = wired.filter(
      ({ name: other, box: { left, right } }) =>
        other !== splitPortReference(name).instance && x > left - LANE && x < right + LANE,
    );
    const above = inLine.reduce((sum, part) => sum + Math.sign(part.box.top + part.box.bottom - 2 * y), 0);
    return -Math.sign(above) || (direction(angle)[1] < -0.5 ? -1 : 1);
  };
  for (const side of [1, -1]) {
    const facing = open.filter((terminal) => sideOf(terminal) === side);
    // A terminal that lies behind others comes out round the end of its part, so its pad is further that way.
    const placeOf = ({ name, x, y, angle }: Port): number => {
      const { left, right } = boxes.get(splitPortReference(name).instance)!;
      const ahead = facing
        .filter((other) => Math.abs(other.x - x) < PITCH)
        .map((other) => side * (other.y - y));
      const detour = Math.max(...ahead) + (side * direction(angle)[1] < 0 ? LANE : 0);
      return x + Math.sign(2 * x - left - right) * detour;
    };
    const row = facing.sort((a, b) => placeOf(a) - placeOf(b));
    const distance = PAD / 2 + LANE * (1 + Math.ceil(row.length / 2));
    const y = Math.round((side > 0 ? box.top : box.bottom) + side * distance);
    spreadOut(row.map(placeOf)).forEach((x, i) => {
      const pad = addExtra(circuit, "pad", {
        cell: "pad",
        origin: [x, y],
        ...(side < 0 && { rotation: 180 }),
      });
      addMetalRoute(circuit, row[i].name, portReference(pad, "T0"));
    });
  }
}

export function renameExtra(circuit: Circuit, from: string, to: string): void {
  const layout = circuit.layout!;
  checkNewName(to, circuit.instances, layout.extras);
  if (to.includes(",")) fail("bad-name", "The name cannot have a comma.");
  const followed = (terminal: string): string => {
    const { instance, port } = splitPortReference(terminal);
    return instance === from ? portReference(to, port) : terminal;
  };
  layout.extras = renameKey(layout.extras!, from, to);
  for (const route of layout.terminal_routes ?? [])
    [route.from, route.to] = [route.from, route.to].map(followed);
  for (const [name, terminal] of Object.entries(layout.terminals ?? {}))
    layout.terminals![name] = followed(terminal);
}

const namesOf = (keys: readonly string[], wanted: string): string[] =>
  keys.map(splitKey).flatMap(({ kind, name }) => (kind === wanted ? [name] : []));

/** An extra takes its metal with it. */
export function removeMetal(circuit: Circuit, keys: readonly string[]): void {
  const [{ layout }, extras, routes] = [circuit, namesOf(keys, "extra"), namesOf(keys, "metal").map(Number)];
  if (!layout) return;
  layout.terminal_routes &&= layout.terminal_routes.filter((_, i) => !routes.includes(i));
  for (const name of extras) delete layout.extras?.[name];
  dropTerminals(circuit, new Set(extras));
}

/** The copies stand to the right of the originals, at a probe's pitch. Returns their keys. */
export function duplicateExtras(circuit: Circuit, { instances }: Placed, keys: readonly string[]): string[] {
  const chosen = instances.filter(
    ({ kind, name }) => kind === "extra" && keys.includes(layoutKey("extra", name)),
  );
  const span =
    Math.max(...chosen.map(({ box }) => box.right)) - Math.min(...chosen.map(({ box }) => box.left));
  return chosen.map(({ name, x, y }) => {
    const extra = copyOf(own(circuit.layout?.extras, name)!);
    const origin: [number, number] = [x + Math.ceil(span) + PITCH - PAD, y];
    return layoutKey("extra", addExtra(circuit, name, { ...extra, origin }));
  });
}
