import { C0 } from "../../design/constants.ts";
import { formatNumber } from "../../design/format-number.ts";
import { type Problem, quote, warning } from "../../design/problem.ts";
import type { Outline } from "../geometry.ts";
import { checkRange } from "../materials/material.ts";
import { studyOptics, weightsOf } from "../modes/optics.ts";
import type { Steps } from "../steps.ts";
import { type Mode, solveModesInSteps } from "../modes/solve.ts";
import type { Polarization } from "../modes/wish.ts";
import { type Section, failSection, materialsOf } from "../section.ts";
import { pairOf } from "./pair.ts";
import type { Solve, Solved } from "./solves.ts";

/** Raise it with any change to the solver that moves its results, so that stored solves are not used. */
const SOLVER_VERSION = 2;

/** One mode of a cross-section, as a part uses it. Lengths are in µm. */
export interface Guide {
  polarization: Polarization;
  /** 0 for the highest mode of that polarisation. */
  rank: number;
  bendRadius?: number;
  /** For a coupler, whose figures are those of the even and the odd mode together. */
  gap?: number;
}

/**
 * The places of the figures of a solve. Each curve is followed by its derivatives by k = 2π/λ.
 * Loss and splitting change exponentially with the geometry, so it is their logarithms that are interpolated.
 */
export const AT = { beta: 0, splitting: 3, loss: 6, thermoOptic: 8 } as const;

/** Values well below these, in rad/µm, are too small to matter and too small to compute. */
const [LOSS_FLOOR, SPLITTING_FLOOR] = [4e-7, 1e-5];

export const attenuationOf = (loss: number): number => LOSS_FLOOR * Math.sinh(loss);
export const splittingOf = (logarithm: number): number =>
  Math.max(Math.exp(logarithm) - SPLITTING_FLOOR, 1e-12);

/** How far interpolation may move each figure: n_eff by 2e-5, the splitting by 0.2% and the loss by 1%. */
export const tolerancesAt = (k: number): number[] => [
  2e-5 * k,
  5e-4,
  0.2 / k,
  2e-3,
  0.2 / k,
  Infinity,
  0.01,
  1 / k,
  2e-7,
];

/** The code of the note that says that the section has two cores as it is drawn. */
export const DRAWN_AS_PAIR = "drawn-as-pair";

function figuresOf(modes: Mode[], wavelength: number): number[] {
  const k = (2 * Math.PI) / wavelength;
  const mean = (values: number[]): number => values.reduce((a, b) => a + b) / values.length;
  const betas = modes.map(({ nEff, nGroup, dispersion }) => [
    k * nEff.re,
    nGroup,
    (-dispersion * wavelength * C0) / k,
  ]);
  const [apart, slope, curvature] = betas[0].map((value, i) => value - betas[betas.length - 1][i]);
  const splitting = apart + SPLITTING_FLOOR;
  const attenuation = k * mean(modes.map(({ nEff }) => nEff.im));
  return [
    ...[0, 1, 2].map((i) => mean(betas.map((beta) => beta[i]))),
    Math.log(splitting),
    slope / splitting,
    curvature / splitting - (slope / splitting) ** 2,
    Math.asinh(attenuation / LOSS_FLOOR),
    mean(modes.map(({ attenuationSlope }) => attenuationSlope)) / Math.hypot(attenuation, LOSS_FLOOR),
    mean(modes.map(({ thermoOptic }) => thermoOptic)),
  ];
}

function doubtsOfPair({ field }: Mode): Problem[] {
  const { mirrors, optics } = field.domain;
  const swapsCores = Object.values(mirrors).some(({ images }) =>
    optics.coreRegions.every((region) => images[region] !== region),
  );
  const place = { crossSection: optics.section.name };
  const unlike = `Cross-section ${quote(place.crossSection)} has cores that are not mirror images. The coupler takes them to be matched, and overstates the power that crosses if they are not.`;
  return [
    { severity: "note", code: DRAWN_AS_PAIR, message: "", place },
    ...(swapsCores ? [] : [warning("unlike-cores", unlike, place)]),
  ];
}

function* solveGuide(drawn: Section, guide: Guide, wavelength: number): Steps<Solved> {
  const { polarization, rank, bendRadius, gap } = guide;
  const optics = gap === undefined ? undefined : studyOptics(drawn, wavelength, Infinity);
  const section = optics && optics.cores.length !== 2 ? pairOf(optics, gap!) : drawn;
  const cores = optics ? 2 : 1;
  const count = cores * (rank + 1);
  const { modes, problems } = yield* solveModesInSteps(section, {
    wavelength,
    bendRadius,
    polarization,
    count,
  });
  if (modes.length < count) {
    const name = `${optics ? "pair of " : ""}${polarization.toUpperCase()}${rank} mode${optics ? "s" : ""}`;
    failSection(
      section,
      "no-mode",
      `has no guided ${name} at ${formatNumber(wavelength)} µm. Make the core larger.`,
    );
  }
  // The shapes of a pair that was not drawn overlap as they must.
  const doubts = problems.filter(
    ({ severity, place }) => severity === "warning" && (section === drawn || place.shape === undefined),
  );
  return {
    figures: figuresOf(modes.slice(-cores), wavelength),
    problems: optics && section === drawn ? [...doubts, ...doubtsOfPair(modes[0])] : doubts,
  };
}

/** Lets 0.48 + 0.02 share the solve of 0.5. */
export const tidy = (length: number): number => Math.round(length * 1e10) / 1e10;

function tidied(outline: Outline): Outline {
  if (outline.kind === "layer") return { ...outline, from: tidy(outline.from), to: tidy(outline.to) };
  if (outline.kind === "polygon") {
    return { ...outline, points: outline.points.map(({ x, y }) => ({ x: tidy(x), y: tidy(y) })) };
  }
  return { ...outline, x: tidy(outline.x), y: tidy(outline.y), radius: tidy(outline.radius) };
}

export function solveOf(drawn: Section, guide: Guide, wavelength: number): Solve {
  const section = {
    ...drawn,
    shapes: drawn.shapes.map((shape) => ({ ...shape, outline: tidied(shape.outline) })),
  };
  const materials = materialsOf(section);
  for (const material of materials) checkRange(material, wavelength);
  const { polarization, rank, bendRadius, gap } = guide;
  const weights = weightsOf(materials, (2 * Math.PI) / wavelength);
  return {
    key: JSON.stringify([SOLVER_VERSION, wavelength, polarization, rank, bendRadius, gap, section, weights]),
    subject: `cross-section ${quote(section.name)}`,
    run: () => solveGuide(section, guide, wavelength),
  };
}
