import { flatten } from "../../circuit/flatten.ts";
import type { Part } from "../../circuit/flatten.ts";
import { findParameter } from "../../components/settings.ts";
import { freeName, own } from "../../design/names.ts";
import { type Problem, fail, note, problemsOf, quote } from "../../design/problem.ts";
import type { Design } from "../../design/schema.ts";
import type { InputFile } from "../../formats/file.ts";
import { readMeasurement } from "../../formats/measurement/index.ts";
import { measurementNameFor, storeMeasurement } from "../../formats/measurement/stored.ts";
import { MOST_VARIED } from "./settings.ts";

const RING_SETTINGS = ["n_eff", "n_group", "propagation_loss", "kappa1", "kappa2"];

function lengthOf({ settings, scope, component }: Part): number {
  const length = own(settings, "length") ?? findParameter(component, "length")?.default;
  try {
    return typeof length === "number" || typeof length === "string" ? scope.number(length, "µm", "") : 0;
  } catch (caught) {
    problemsOf(caught);
    return 0;
  }
}

/**
 * What a first fit of a design would vary: each ring's indices, loss and couplings, or else the longest
 * guide's indices and a coupler's ratio. A setting that a design parameter gives is varied through that.
 */
export function proposeTargets(design: Design): string[] {
  const { parts } = flatten(design, []);
  const targetsOf = ({ path, settings }: Part, names: string[]): string[] =>
    names.map((name) => {
      const value = own(settings, name);
      const isParameter =
        path.length === 1 && typeof value === "string" && own(design.parameters, value) !== undefined;
      return isParameter ? value : `${path.join("/")}.${name}`;
    });
  const having = (setting: string): Part[] =>
    parts.filter(({ component }) => findParameter(component, setting));
  const rings = having("kappa1").flatMap((ring) =>
    targetsOf(
      ring,
      RING_SETTINGS.filter((name) => findParameter(ring.component, name)),
    ),
  );
  const guides = having("propagation_loss")
    .sort((a, b) => lengthOf(b) - lengthOf(a))
    .slice(0, 1);
  const splitters = ["coupling", "ratio", "coupling_length"].flatMap((name) =>
    having(name).map((part) => targetsOf(part, [name])),
  );
  const others = [
    ...guides.flatMap((guide) => targetsOf(guide, ["n_eff", "n_group"])),
    ...(splitters[0] ?? []),
  ];
  return [...new Set(rings.length > 0 ? rings : others)].slice(0, MOST_VARIED);
}

/**
 * A copy of the design that holds a measurement file, with a fit that is pointed at it: the analysis
 * named, or the design's first fit, or else a new one of `proposeTargets`. `analysis` is that fit's name.
 */
export function withMeasurementFile(
  design: Design,
  file: InputFile,
  wanted?: string,
): { design: Design; analysis: string; problems: Problem[] } {
  const reading = readMeasurement(file);
  const measurement = measurementNameFor(design, file.name);
  const problems = [...reading.problems];
  const analysis =
    wanted ??
    Object.keys(design.analyses).find((name) => design.analyses[name].type === "fit") ??
    freeName("fit", (name) => own(design.analyses, name) !== undefined);
  let entry = own(design.analyses, analysis);
  if (entry ? entry.type !== "fit" : wanted !== undefined && wanted !== "fit") {
    fail("no-analysis", `A measurement is for a fit, and the design has no fit named ${quote(analysis)}.`);
  }
  if (!entry) {
    const targets = proposeTargets(design);
    if (targets.length === 0) {
      fail(
        "no-analysis",
        'The design has no fit. Add one under "analyses", such as {"type": "fit", "vary": {"name": {}}}.',
      );
    }
    entry = { type: "fit", vary: Object.fromEntries(targets.map((target) => [target, {}])) };
    problems.push(
      note("proposed-fit", `The design has no fit of its own, so these are varied: ${targets.join(", ")}.`),
    );
  }
  const measurements = {
    ...design.measurements,
    [measurement]: storeMeasurement(reading, file.name.replace(/^.*[\\/]/s, "")),
  };
  const analyses = { ...design.analyses, [analysis]: { ...entry, measurement } };
  return { design: { ...design, measurements, analyses }, analysis, problems };
}
