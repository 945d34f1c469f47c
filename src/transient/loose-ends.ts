import type { ActivePart } from "../circuit/active-parts.ts";
import type { FlatCircuit } from "../circuit/flatten.ts";
import { type Problem, quote, warning } from "../design/problem.ts";
import type { Watch } from "./signals.ts";

/** Warns of sources that feed nothing and photodiodes that nothing lights, whose runs show only noise or a flat line. */
export function findLooseEnds(
  { open, unwired }: FlatCircuit,
  active: ReadonlyMap<number, ActivePart>,
  watches: readonly Watch[],
): Problem[] {
  const byName = new Map([...active.values()].map((part) => [part.name, part]));
  const watched = new Set(watches.map((one) => ("terminal" in one ? one.terminal : -1)));
  return [...open, ...unwired].flatMap(({ instance, port }) => {
    const found = byName.get(instance.join("/"));
    if (!found || port !== found.part.component.ports[0].name) return [];
    const { kind } = found.activity;
    const isIdle = (kind === "light" || kind === "voltage") && !watched.has(found.part.firstTerminal);
    if (!isIdle && kind !== "detector") return [];
    const outcome = isIdle ? "it drives nothing" : "no light reaches it";
    const message = `${quote(found.name)} has no wire on ${port}, so ${outcome}. Wire it, or mark the port as open.`;
    return warning("unwired", message, { instance });
  });
}
