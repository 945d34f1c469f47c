import { readModeNames } from "../../components/cross-section.ts";
import { C0 } from "../../design/constants.ts";
import { ExpressionError } from "../../design/expression/parse.ts";
import { formatNumber } from "../../design/format-number.ts";
import { linspace } from "../../design/grid.ts";
import { fail, problemsOf } from "../../design/problem.ts";
import type { SolvedIndex } from "../../design/route-schema.ts";
import type { Design } from "../../design/schema.ts";
import { Scope } from "../../design/scope.ts";
import { Family } from "../../device/indices/family.ts";
import { type Guide, tidy } from "../../device/indices/figures.ts";
import { indicesOver } from "../../device/indices/indices.ts";
import { lookUp } from "../../device/indices/solves.ts";
import { drawParametric } from "../../layout/cells/index.ts";
import { portSection } from "../../layout/cut.ts";
import { Figures } from "../../layout/figures.ts";
import type { GuideIndex } from "../../layout/route/index-table.ts";
import type { PortSpec, Technology } from "../../layout/technology.ts";

const WAVELENGTHS = 21;
/** Modes are solved at widths this far apart, from the port spec's on, so that solves serve every path. */
const WIDTH_RATIO = 1.12;
const CURVATURE_RATIO = Math.SQRT2;
/** The gentlest bend that is solved is this many steps below the port spec's. */
const GENTLEST = -2;

type Shares = [node: number, share: number][];

/** A cubic through four nodes. None lies more than a step below the width, where the mode may be cut off. */
function widthShares(width: number, usual: number): Shares {
  const place = Math.log(width / usual) / Math.log(WIDTH_RATIO);
  if (Math.abs(place - Math.round(place)) < 1e-7) return [[usual * WIDTH_RATIO ** Math.round(place), 1]];
  const first = Math.floor(place) - (place >= 1 ? 1 : 0);
  const steps = [0, 1, 2, 3].map((i) => first + i);
  return steps.map((step) => [
    usual * WIDTH_RATIO ** step,
    steps.reduce((share, other) => (other === step ? share : (share * (place - other)) / (step - other)), 1),
  ]);
}

/** The index rises as the square of the curvature, so it is linear in that between nodes. */
function curvatureShares(curvature: number, usual: number): Shares {
  if (curvature < 1e-9) return [[0, 1]];
  const step = Math.max(GENTLEST, Math.ceil(Math.log(curvature / usual) / Math.log(CURVATURE_RATIO) - 1e-7));
  const high = usual * CURVATURE_RATIO ** step;
  const low = step === GENTLEST ? 0 : high / CURVATURE_RATIO;
  const share = (curvature ** 2 - low ** 2) / (high ** 2 - low ** 2);
  return share > 1 - 1e-6
    ? [[high, 1]]
    : [
        [low, 1 - share],
        [high, share],
      ];
}

function modeOf(name: string, figures: Figures): Guide {
  try {
    const modes = readModeNames(name);
    return modes.length === 1 ? modes[0] : figures.fail("name one mode.");
  } catch (caught) {
    if (caught instanceof ExpressionError) figures.fail(caught.message);
    throw caught;
  }
}

/** The index of a kind of guide, from modes of the technology's own stack at the widths and bends that are asked for. */
export function solvedIndex(
  design: Design,
  technology: Technology,
  spec: PortSpec,
  given: SolvedIndex,
): GuideIndex {
  const figures = new Figures(new Scope(design.parameters), "The routing's index");
  const [shortest, longest] = figures.point(given.wavelength ?? [1.5, 1.6], "wavelength");
  if (!(shortest > 0 && longest > shortest))
    figures.fail("wavelength must be two lengths above zero, the shorter first.");
  const mode = modeOf(given.mode ?? "TE0", figures);
  const wavelengths = linspace(shortest, longest, WAVELENGTHS);
  const nodes = new Map<string, number[]>();
  const solve = (width: number, curvature: number): number[] => {
    const { cell } = drawParametric(
      "straight",
      { port_spec: spec.name, width },
      technology,
      figures.scope,
      figures.subject,
    );
    const section = portSection({ cell, technology }, cell.ports[1]);
    const name = `${spec.name} ${formatNumber(width, 4)} µm`;
    const guide = { ...mode, bendRadius: curvature > 0 ? tidy(1 / curvature) : undefined };
    try {
      const family = new Family(
        { ...design, cross_sections: { [name]: section } },
        name,
        (shortest + longest) / 2,
      );
      const curve = lookUp(indicesOver(family, guide, { low: C0 / longest, high: C0 / shortest }));
      return Array.from(
        wavelengths,
        (wavelength) => (curve.at(C0 / wavelength).beta * wavelength) / (2 * Math.PI),
      );
    } catch (caught) {
      return fail("no-mode", `needs a mode that cannot be solved. ${problemsOf(caught)[0].message}`);
    }
  };
  return {
    wavelengths: Array.from(wavelengths),
    at({ width, offset, curvature }) {
      if (width < 0.05) fail("no-mode", `narrows to ${formatNumber(width, 3)} µm, where it guides no mode.`);
      const sums = Array.from(wavelengths, () => 0);
      for (const [nodeWidth, widthShare] of widthShares(width, spec.profiles[0].width)) {
        for (const [bend, share] of curvatureShares(
          Math.abs(curvature / (1 - curvature * offset)),
          1 / spec.radius,
        )) {
          const key = `${nodeWidth} ${bend.toPrecision(9)}`;
          if (!nodes.has(key)) nodes.set(key, solve(nodeWidth, bend));
          nodes.get(key)!.forEach((index, k) => (sums[k] += widthShare * share * index));
        }
      }
      return sums;
    },
  };
}
