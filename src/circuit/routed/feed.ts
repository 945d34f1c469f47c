// Gives a flat circuit the lengths and indices of its layout.
import { STRIP } from "../../components/propagation.ts";
import { findParameter } from "../../components/settings.ts";
import { waveguide } from "../../components/waveguide.ts";
import { C0 } from "../../design/constants.ts";
import { formatNumber } from "../../design/format-number.ts";
import { type Problem, note, problemsOf, quote, warning } from "../../design/problem.ts";
import type { Design, RawSettings } from "../../design/schema.ts";
import type { Scope } from "../../design/scope.ts";
import { monotoneCubic } from "../../numerics/interpolate.ts";
import type { Expansion, FlatCircuit, Part } from "../flatten.ts";
import { isGuide } from "./guides.ts";
import { Levels, listed } from "./levels.ts";
import { isSet } from "./natural-cells.ts";
import { type Nest, nestOf } from "./nest.ts";
import { type MeanIndex, type RealGuide, indexAlong, realGuides } from "./real-guides.ts";

const SOURCES = { route: "its route", cell: "the path of its cell", ports: "the distance between its ports" };
/** Past this many, parts are not each told of. */
const MOST_NOTES = 10;

function indexSettings(part: Part, { wavelengths, values }: MeanIndex, problems: Problem[]): RawSettings {
  if (wavelengths.length === 0) return { n_eff: values[0] };
  for (const setting of ["n_group", "dispersion", "dispersion_slope"].filter((name) => isSet(part, name))) {
    const message = `Setting ${quote(setting)} of ${quote(part.path.join("/"))} does nothing, as the routing's index gives it. Clear it.`;
    problems.push(warning("no-effect", message, { instance: part.path, setting }));
  }
  if (findParameter(part.component, "dispersion")) {
    return {
      n_eff: { wavelength: wavelengths, value: values },
      n_group: null,
      dispersion: null,
      dispersion_slope: null,
    };
  }
  // A modulator's delay is its n_group, so at each wavelength it takes the line that touches β there.
  const [first, last] = [wavelengths[0], wavelengths[wavelengths.length - 1]];
  const [curve, centre, step] = [
    monotoneCubic(wavelengths, values),
    (first + last) / 2,
    1e-6 * (last - first),
  ];
  const wavelength = Array.from({ length: 81 }, (_, i) => first + (i * (last - first)) / 80);
  const groups = wavelength.map(
    (at) => curve(at) - (at * (curve(at + step) - curve(at - step))) / (2 * step),
  );
  return {
    n_eff: {
      wavelength,
      value: wavelength.map((at, i) => groups[i] + ((curve(at) - groups[i]) * centre) / at),
    },
    n_group: { wavelength, value: groups },
    reference_frequency: C0 / centre,
  };
}

/** Unless the routing says otherwise, a wire is a silicon strip. */
export function wireSettings({ routing = {} }: Pick<Design, "routing">): RawSettings {
  const { guide = {}, index } = routing;
  const isDescribed = index !== undefined || "n_eff" in guide || "cross_section" in guide;
  return { ...(!isDescribed && { n_group: STRIP.nGroup, reference_frequency: C0 / 1.55 }), ...guide };
}

/** Cuts a wire, and puts a waveguide in it. */
function insertGuide(
  flat: FlatCircuit,
  design: Design,
  scope: Scope,
  { path, length, terminals }: RealGuide,
): Part {
  const [[from, to], firstTerminal] = [terminals!, flat.owner.length];
  const part = {
    path,
    component: waveguide,
    settings: { ...wireSettings(design), length },
    scope,
    design,
    firstTerminal,
  };
  flat.owner.push(flat.parts.length, flat.parts.length);
  flat.partner.push(from, to);
  [flat.partner[from], flat.partner[to]] = [firstTerminal, firstTerminal + 1];
  flat.parts.push(part);
  return part;
}

function tell(taken: RealGuide[], wires: RealGuide[], indexed: string[], problems: Problem[]): void {
  for (const { path, kind, length } of taken.slice(0, MOST_NOTES)) {
    const message = `${quote(path.join("/"))} takes its length, ${formatNumber(length)} µm, from ${SOURCES[kind as keyof typeof SOURCES]}.`;
    problems.push(note("routed-length", message, { instance: path, setting: "length" }));
  }
  if (taken.length > MOST_NOTES)
    problems.push(
      note("routed-length", `${taken.length - MOST_NOTES} more guides take their lengths from the layout.`),
    );
  if (wires.length > 0) {
    const total = formatNumber(wires.reduce((sum, { length }) => sum + length, 0));
    problems.push(
      note(
        "routed-wires",
        `Routed wires add ${total} µm of guide in all: ${listed(wires.map(({ path }) => path.join("/")))}.`,
      ),
    );
  }
  if (indexed.length > 0)
    problems.push(note("routed-length", `The routing's index gives n_eff along ${listed(indexed)}.`));
}

/** Changes `expansion.flat` in place. Faults of the layout go to `problems`. */
export function feedLengths(
  design: Design,
  expansion: Expansion,
  expand: (subcircuit: string) => Nest,
  problems: Problem[],
): void {
  const { flat } = expansion;
  try {
    const levels = new Levels(design, flat.parts.length, expand, false);
    const nest = nestOf(design, expansion);
    const level = levels.lay(nest);
    for (const { severity, code, message, place } of level.problems) {
      if (severity !== "note") problems.push({ severity, code, message, place });
    }
    if (design.routing?.guide && "length" in design.routing.guide) {
      problems.push(
        warning("no-effect", "The length of the routing's guide does nothing, as each route has its own."),
      );
    }
    const guides = realGuides(nest, level, levels.pieces.rules);
    const taken = guides.filter(({ part }) => part && isGuide(part.component) && !isSet(part, "length"));
    for (const { part, length } of taken) part!.settings = { ...part!.settings, length };
    const wires = guides.filter(({ terminals, length }) => terminals && length > 0);
    for (const wire of wires) wire.part = insertGuide(flat, design, nest.scope, wire);
    const [indexOf, indexed] = [indexAlong(design, levels.pieces.rules), [] as string[]];
    for (const guide of indexOf ? guides : []) {
      const { part } = guide;
      const mean = part && !isSet(part, "n_eff") && !isSet(part, "cross_section") && indexOf!(guide);
      if (!mean) continue;
      part.settings = { ...part.settings, ...indexSettings(part, mean, problems) };
      indexed.push(part.path.join("/"));
    }
    tell(taken, wires, indexed, problems);
  } catch (caught) {
    problems.push(...problemsOf(caught));
  }
}
