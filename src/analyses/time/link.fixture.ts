import type { AnalysisEntry, Design, RawSettings } from "../../design/schema.ts";
import { parseDesign, runAnalysis } from "../run.ts";
import type { AnalysisResult } from "../types.ts";

/** For tests: parts as [component, settings], and wires as "a,P1 b,P0". A wire to a bare name is an external port. */
export function circuit(
  parts: Record<string, [string, RawSettings?]>,
  wires: string[],
  more: object = {},
): Design {
  const pairs = wires.map((wire) => wire.split(" "));
  return parseDesign({
    version: 1,
    instances: Object.fromEntries(
      Object.entries(parts).map(([name, [component, settings]]) => [name, { component, settings }]),
    ),
    connections: Object.fromEntries(pairs.filter(([, to]) => to.includes(","))),
    ports: Object.fromEntries(pairs.filter(([, to]) => !to.includes(",")).map(([from, to]) => [to, from])),
    ...more,
  });
}

export const analyse = (design: Design, analysis: AnalysisEntry): Promise<AnalysisResult> =>
  runAnalysis({ ...design, analyses: { ...design.analyses, analysis } }, "analysis");

/** A laser, a source and a two-port modulator, which leads to the port "out". */
export const driven = (
  modulator: [string, RawSettings],
  source: [string, RawSettings?] = ["sine_source"],
  laser: RawSettings = {},
): Design =>
  circuit({ laser: ["cw_laser", laser], source, modulator }, [
    "laser,P0 modulator,P0",
    "source,E0 modulator,E0",
    "modulator,P1 out",
  ]);
