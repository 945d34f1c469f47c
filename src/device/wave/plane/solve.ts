import { formatNumber } from "../../../design/format-number.ts";
import { type Problem, quote, warning } from "../../../design/problem.ts";
import * as C from "../../../numerics/complex.ts";
import { type Complex, type ComplexArray, complexArray } from "../../../numerics/complex.ts";
import { SparseError } from "../../../numerics/sparse/solver.ts";
import { dot, innerProduct } from "../../../numerics/sparse/vector.ts";
import { SIDE } from "./basis.ts";
import { beamTerminal } from "./beam-port.ts";
import { calibrated } from "./calibrate.ts";
import { type Equation, equationOf } from "./element.ts";
import { modeTerminals } from "./mode-port.ts";
import type { Model } from "./model.ts";
import type { System } from "./system.ts";
import { SHEET, type Terminal, directReading, readLoad } from "./terminal.ts";

/** A model at one wavelength. */
export interface Setup {
  model: Model;
  equation: Equation;
  /** One for each wave. */
  terminals: Terminal[];
}

export interface Solution extends Setup {
  /** For each wave that was sent in, the solution for its load. */
  fields: Map<number, ComplexArray>;
}

export function equationAt(model: Model, wavelength: number): Equation {
  const { normalField, media, frame } = model;
  const equation = equationOf(
    normalField,
    wavelength,
    media.map((medium) => medium.permittivity(wavelength)),
  );
  return frame.settings.effective_index === "guide" ? calibrated(model, equation) : equation;
}

export function setUp(model: Model, wavelength: number): Setup {
  const equation = equationAt(model, wavelength);
  const terminals = model.frame.ports.flatMap((placed) => {
    const { port } = placed;
    if (port.modes === 0) return [];
    return port.kind === "beam"
      ? [beamTerminal(model, equation, placed, port)]
      : modeTerminals(model, equation, placed);
  });
  return { model, equation, terminals };
}

export function solveWaves(
  system: System,
  model: Model,
  wavelength: number,
  inputs: readonly number[],
): Solution {
  const setup = setUp(model, wavelength);
  try {
    const fields = system.solve(
      model,
      setup.equation,
      inputs.map((input) => setup.terminals[input].load),
    );
    return { ...setup, fields: new Map(inputs.map((input, i) => [input, fields[i]])) };
  } catch (caught) {
    if (!(caught instanceof SparseError)) throw caught;
    const reason = `it cannot be solved at ${formatNumber(wavelength)} µm, as ${caught.message}.`;
    return model.frame.request.figures.fail(
      reason,
      undefined,
      caught.code === "memory" ? "too-large" : "singular",
    );
  }
}

export const elementOf = ({ terminals, fields }: Solution, from: number, to: number): Complex =>
  C.sub(
    C.mul(SHEET, readLoad(terminals[to].load, fields.get(from)!)),
    directReading(terminals[from], terminals[to]),
  );

/** Only the rows of the waves that were sent in are filled. */
export function matrixOf(solution: Solution): ComplexArray {
  const count = solution.terminals.length;
  const s = complexArray(count * count);
  for (const from of solution.fields.keys()) {
    for (let to = 0; to < count; to++) {
      ({ re: s.re[from * count + to], im: s.im[from * count + to] } = elementOf(solution, from, to));
    }
  }
  return s;
}

/** Shares of a wave's power. */
const [OUTSIDE, OVERLAP] = [2e-3, 1e-3];

/** What makes a port's results doubtful. Each message is a clause, to follow the analysis's name. */
export function doubtsOf({ model, terminals }: Setup): Problem[] {
  return terminals.flatMap((terminal) => {
    const { placed, flux, wave } = terminal;
    const { name, kind } = placed.port;
    const doubt = (code: string, reason: string): Problem[] => [warning(code, reason, { port: name })];
    const { first, end } = model.axes[1 - placed.normal];
    const inner = ({ re, im }: ComplexArray): ComplexArray => ({
      re: re.subarray(first * SIDE, end * SIDE),
      im: im.subarray(first * SIDE, end * SIDE),
    });
    const inside =
      kind === "beam" ? innerProduct(flux, wave) : C.div(dot(inner(flux), inner(wave)), dot(flux, wave));
    if (C.abs(C.sub(inside, C.ONE)) > OUTSIDE) {
      return kind === "beam"
        ? doubt(
            "clipped-beam",
            `part of the beam of port ${quote(name)} passes outside the bounds, and counts as lost.`,
          )
        : doubt("clipped-mode", `a mode of port ${quote(name)} reaches the bounds. Widen them.`);
    }
    const near = terminals.find(
      (other) =>
        kind === "mode" &&
        other.placed.port.kind === "mode" &&
        other.placed.port.name > name &&
        C.abs(directReading(terminal, other)) ** 2 > OVERLAP,
    );
    return near
      ? doubt(
          "close-ports",
          `the modes of ports ${quote(name)} and ${quote(near.placed.port.name)} overlap, so light crosses between their guides outside the device. Draw them further apart.`,
        )
      : [];
  });
}
