import { type Part, flatten } from "../../circuit/flatten.ts";
import { groupBy } from "../../circuit/graph.ts";
import type { Network } from "../../circuit/network.ts";
import { SECTION_OVERRIDES } from "../../components/cross-section.ts";
import { findParameter } from "../../components/settings.ts";
import { findInstance } from "../../design/hierarchy.ts";
import { own } from "../../design/names.ts";
import { problemsOf } from "../../design/problem.ts";
import type { Design } from "../../design/schema.ts";
import * as C from "../../numerics/complex.ts";
import { edgeValues } from "./cycles.ts";
import { type FitSettings, MOST_VARIED } from "./settings.ts";
import type { Setup } from "./setup.ts";

/** Over fewer µm than this, dispersion hardly moves a fringe. */
const WIDE_BAND = 0.025;
/** A loop through a weaker amplitude than this is a stray reflection, and no resonator. */
const STRONG_EDGE = 0.4;

function lengthOf({ settings, scope, component }: Part): number {
  const length = own(settings, "length") ?? findParameter(component, "length")?.default;
  try {
    return typeof length === "number" || typeof length === "string" ? scope.number(length, "µm", "") : 0;
  } catch (caught) {
    problemsOf(caught);
    return 0;
  }
}

/** A cross-section takes the place of some settings, which then do nothing. */
const isHeeded = ({ settings }: Part, name: string): boolean =>
  !own(settings, "cross_section") || !SECTION_OVERRIDES.some((overridden) => overridden === name);

/** Kahn's method: the nodes that cannot be put in order lie on a loop, or after one. */
function hasResonator(network: Network, frequency: number): boolean {
  const { edges, nodeCount } = network;
  const isStrong = edgeValues(network, frequency).map((value) => C.abs(value) > STRONG_EDGE);
  const { start, items } = groupBy(
    edges.from.map((node, e) => (isStrong[e] ? node : -1)),
    nodeCount,
  );
  const waiting = new Int32Array(nodeCount);
  for (const e of items) waiting[edges.to[e]]++;
  const ordered = [...waiting.keys()].filter((node) => waiting[node] === 0);
  for (const node of ordered) {
    for (const e of items.subarray(start[node], start[node + 1]))
      if (--waiting[edges.to[e]] === 0) ordered.push(edges.to[e]);
  }
  return ordered.length < nodeCount;
}

/**
 * What a first fit of a design varies: that which places and shapes the features of its rings, or else of its
 * Bragg gratings, its guides and couplers, or its grating couplers.
 */
export function proposeFit(
  design: Design,
  { wavelength, network, centre, pairs }: Setup,
): { targets: string[]; envelope?: FitSettings["envelope"] } {
  // A routed wire is a part of the flat circuit, but no instance that could be varied.
  const parts = flatten(design, []).parts.filter(({ path }) => findInstance(design, path.join("/")));
  const having = (setting: string): Part[] =>
    parts.filter(({ component }) => findParameter(component, setting));
  /** A setting that a design parameter gives is varied through that. */
  function targetOf({ path, settings }: Part, name: string): string {
    const value = own(settings, name);
    // Two couplers drawn alike never come out alike. Tied together, their difference would be taken for loss.
    const isTwin = /^kappa[12]$/.test(name) && pairs.length > 1 && settings.kappa1 === settings.kappa2;
    const isParameter =
      !isTwin &&
      path.length === 1 &&
      typeof value === "string" &&
      own(design.parameters, value) !== undefined;
    return isParameter ? value : `${path.join("/")}.${name}`;
  }
  /** Parts that agree on a setting go on agreeing. Where they differ, the longest one's is varied. */
  function shared(name: string): string[] {
    const all = having(name)
      .filter((part) => isHeeded(part, name))
      .sort((a, b) => lengthOf(b) - lengthOf(a));
    if (all.length === 0) return [];
    const written = new Set(all.flatMap(({ settings }) => JSON.stringify(own(settings, name)) ?? []));
    const target = targetOf(all[0], name);
    return [
      all.length === 1 || written.size > 1 || own(design.parameters, target) !== undefined
        ? target
        : `*.${name}`,
    ];
  }
  const inEach = (some: Part[], names: string[]): { targets: string[] } => ({
    targets: [
      ...new Set(
        some.flatMap((part) =>
          names.filter((name) => isHeeded(part, name)).map((name) => targetOf(part, name)),
        ),
      ),
    ].slice(0, MOST_VARIED),
  });
  const isWide = wavelength[wavelength.length - 1] - wavelength[0] > WIDE_BAND;
  const indices = ["n_eff", "n_group", ...(isWide ? ["dispersion"] : [])];

  const rings = having("kappa1");
  if (rings.length > 0) {
    const isAddDrop = rings.some(({ settings }) => own(settings, "kappa2"));
    return inEach(rings, [...indices, "propagation_loss", "kappa1", ...(isAddDrop ? ["kappa2"] : [])]);
  }
  if (having("periods").length > 0) return inEach(having("periods"), ["n_eff", "kappa"]);
  const splits = parts.some(({ component }) => component.ports.length > 2);
  if (!splits && having("center_wavelength").length > 0) {
    return {
      targets: ["center_wavelength", "bandwidth", "insertion_loss"].flatMap(shared),
      envelope: "none",
    };
  }
  const guides = [...indices, ...(hasResonator(network, centre) ? ["propagation_loss"] : [])];
  const ratio = ["coupling", "coupling_length", "ratio", "imbalance"].flatMap(shared).slice(0, 1);
  return { targets: [...new Set([...guides.flatMap(shared), ...ratio])] };
}
