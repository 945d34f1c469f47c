import { ExpressionError } from "../../design/expression/parse.ts";
import { splitWave, waveName } from "../../design/names.ts";
import { quote } from "../../design/problem.ts";
import type { Scalar } from "../../design/schema.ts";
import type { Figures } from "../../layout/figures.ts";
import * as C from "../../numerics/complex.ts";
import type { Complex, ComplexArray } from "../../numerics/complex.ts";
import type { Waves } from "./ports.ts";
import type { DeviceSettings, SymmetrySettings } from "./settings.ts";

/** S[element] = factor × S[source]. */
interface Copy {
  element: number;
  source: number;
  factor: Complex;
}

/** Which inputs are solved, and how the rest of S follows from them. */
export interface SolvePlan {
  /** The waves to send in. */
  inputs: number[];
  /** Each source is an element of a solved input. */
  copies: Copy[];
  /** The elements that are solved or copied, rising. The others stay unknown. */
  known: number[];
  /** Declared relations whose two sides are both solved, so that they can be tested. */
  checks: Copy[];
}

function permutation(
  { ports, negate = [] }: Extract<SymmetrySettings, { ports: unknown }>,
  waves: Waves,
  figures: Figures,
): Copy[] {
  const places = new Map(Object.entries(ports));
  for (const [from, to] of Object.entries(ports)) {
    for (const port of [from, to]) waves.find(waveName(port, 0), "symmetries");
    if (!places.has(to)) places.set(to, from);
  }
  if (new Set(places.values()).size < places.size) {
    figures.fail("a symmetry puts two ports in the place of one.", "symmetries");
  }
  const images = waves.names.map((name) => {
    const { port, mode } = splitWave(name);
    return waves.find(waveName(places.get(port) ?? port, mode), "symmetries");
  });
  const negated = new Set(negate.flatMap((wave) => waves.findAll(wave, "symmetries")));
  return images.flatMap((fromImage, from) =>
    images.map((toImage, to) => ({
      element: fromImage * waves.count + toImage,
      source: from * waves.count + to,
      factor: C.complex(negated.has(from) === negated.has(to) ? 1 : -1),
    })),
  );
}

function readFactor(scalar: Scalar, figures: Figures): Complex {
  try {
    const factor = figures.scope.quantity(scalar, "");
    if (typeof factor !== "function" && C.abs(factor) > 0) return factor;
  } catch (caught) {
    if (!(caught instanceof ExpressionError)) throw caught;
    figures.fail(`a symmetry's factor: ${caught.message}`, "symmetries");
  }
  return figures.fail(
    `a symmetry's factor must be a constant other than 0, not ${quote(String(scalar))}.`,
    "symmetries",
  );
}

/** Reciprocity always holds, as no material here breaks it. */
export function planSolves(settings: DeviceSettings, waves: Waves, figures: Figures): SolvePlan {
  const { count } = waves;
  const declared = (settings.symmetries ?? []).flatMap((symmetry): Copy[] =>
    "ports" in symmetry
      ? permutation(symmetry, waves, figures)
      : [
          {
            element: waves.findElement(symmetry.element, "symmetries"),
            source: waves.findElement(symmetry.equals, "symmetries"),
            factor: readFactor(symmetry.factor ?? 1, figures),
          },
        ],
  );
  const links = Array.from({ length: count * count }, (_, element): [number, Complex][] => [
    [(element % count) * count + Math.floor(element / count), C.ONE],
  ]);
  for (const { element, source, factor } of declared) {
    links[source].push([element, factor]);
    links[element].push([source, C.div(C.ONE, factor)]);
  }
  const column = (input: number): number[] => Array.from({ length: count }, (_, to) => input * count + to);
  const follow = (inputs: number[]): Map<number, Copy> => {
    const found = new Map(
      inputs.flatMap(column).map((element) => [element, { element, source: element, factor: C.ONE }]),
    );
    // A map's iterator also visits what is added on the way.
    for (const { element: reached, source, factor } of found.values()) {
      for (const [element, step] of links[reached]) {
        if (!found.has(element)) found.set(element, { element, source, factor: C.mul(factor, step) });
      }
    }
    return found;
  };
  const wanted = new Set(
    settings.inputs?.flatMap((wave) => waves.findAll(wave, "inputs")) ?? waves.names.keys(),
  );
  const inputs: number[] = [];
  let found = follow(inputs);
  for (const input of wanted) {
    if (!settings.check_symmetries && column(input).every((element) => found.has(element))) continue;
    inputs.push(input);
    found = follow(inputs);
  }
  const isSolved = (element: number): boolean => inputs.includes(Math.floor(element / count));
  return {
    inputs,
    copies: [...found.values()].filter(({ element }) => !isSolved(element)),
    known: [...found.keys()].sort((a, b) => a - b),
    checks: declared.filter(({ element, source }) => isSolved(element) && isSolved(source)),
  };
}

const copied = ({ re, im }: ComplexArray, { source, factor }: Copy): Complex =>
  C.mul(factor, C.complex(re[source], im[source]));

/** Fills in, in place, the elements that follow from the solved inputs. */
export function completeMatrix({ copies }: SolvePlan, s: ComplexArray): ComplexArray {
  for (const copy of copies) ({ re: s.re[copy.element], im: s.im[copy.element] } = copied(s, copy));
  return s;
}

/** The declared relation that the solves break the most, and by how much in S. */
export function worstBreach(
  { checks }: SolvePlan,
  matrices: readonly ComplexArray[],
): { check?: Copy; error: number } {
  let worst: { check?: Copy; error: number } = { error: 0 };
  for (const s of matrices) {
    for (const check of checks) {
      const error = C.abs(C.sub(C.complex(s.re[check.element], s.im[check.element]), copied(s, check)));
      if (error > worst.error) worst = { check, error };
    }
  }
  return worst;
}
