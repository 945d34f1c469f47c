import { describe, expect, it } from "vitest";
import * as C from "../complex.ts";
import { singularTriples } from "../svd.ts";
import { largestSingularValue } from "../dense.ts";
import { vectorFit } from "./fit.ts";
import { errorBetween, finish, sampleModel } from "./model.ts";
import { checkPassivity, gainsAt } from "./passivity.ts";
import { passiveFitSteps } from "./passive-fit.ts";
import { repairPassivity, repairSteps } from "./repair.ts";

const grid = (low, high, points) =>
  Float64Array.from({ length: points }, (_, i) => low + ((high - low) * i) / (points - 1));
const sample = (frequency, at) => ({
  re: frequency.map((f) => at(f).re),
  im: frequency.map((f) => at(f).im),
});
const scramble = (i) => (Math.sin(12.9898 * i) * 43758.5453) % 1;
const ONE_PORT = [[{ row: 0, column: 0 }]];
const TWO_PORT = [
  [
    { row: 0, column: 0 },
    { row: 1, column: 1 },
  ],
  [
    { row: 1, column: 0 },
    { row: 0, column: 1 },
  ],
];

const POLES = [
  C.complex(-4e9),
  C.complex(-2e9, 3e10),
  C.complex(-2e9, -3e10),
  C.complex(-5e8, 9e10),
  C.complex(-5e8, -9e10),
];
const rational =
  (turn, delay = 0) =>
  (f) => {
    const s = C.complex(0, 2 * Math.PI * f);
    const terms = POLES.map((p) => C.div(C.polar(-0.3 * p.re, turn * Math.sign(p.im)), C.sub(s, p)));
    return C.mul(terms.reduce(C.add, C.complex(0.2)), C.polar(1, -s.im * delay));
  };

/** The through and drop ports of a ring with a free spectral range of 1 THz. */
function ring(frequency, loss, lead = 0) {
  const half = (f) => C.polar(loss, Math.PI * f * 1e-12);
  const over = (f, top) =>
    C.mul(
      C.polar(1, 2 * Math.PI * f * lead),
      C.div(top, C.sub(C.ONE, C.scale(C.mul(half(f), half(f)), 0.9))),
    );
  const through = (f) => over(f, C.scale(C.sub(C.ONE, C.mul(half(f), half(f))), Math.sqrt(0.9)));
  return [sample(frequency, through), sample(frequency, (f) => over(f, C.scale(half(f), -0.1)))];
}

describe("vector fitting", () => {
  const frequency = grid(0, 25e9, 400);

  it("finds the order and the shared poles of a real system", () => {
    const { model, error } = vectorFit({
      frequency,
      responses: [0.4, 2].map((turn) => sample(frequency, rational(turn))),
      sign: 1,
    });
    expect(error.max).toBeLessThan(1e-7);
    expect(model.poles).toHaveLength(5);
    for (const pole of POLES)
      expect(Math.min(...model.poles.map((p) => C.abs(C.sub(p, pole)) / C.abs(pole)))).toBeLessThan(1e-7);
    expect(model.elements.map(({ delay }) => delay)).toEqual([0, 0]);
  });

  it("takes a plain delay out whole", () => {
    const { model } = vectorFit({
      frequency,
      responses: [sample(frequency, (f) => C.polar(0.5, -2 * Math.PI * f * 3e-9))],
      sign: 1,
    });
    expect(model.poles).toEqual([]);
    expect(model.elements[0].delay / 3e-9).toBeCloseTo(1, 9);
  });

  it("needs few poles for a response behind a long delay, in whole steps", () => {
    const data = {
      frequency,
      responses: [sample(frequency, rational(1, 2e-9)), sample(frequency, rational(2))],
      sign: 1,
    };
    const { model, converged } = vectorFit(data, { delayStep: 7e-12 });
    expect(converged).toBe(true);
    expect(model.poles.length).toBeLessThan(16);
    expect(model.elements[0].delay / 7e-12).toBeCloseTo(Math.round(model.elements[0].delay / 7e-12), 9);
  });

  it("fits optical resonances with unpaired poles, between the samples too", () => {
    const [optical, between] = [grid(190.3e12, 195.6e12, 1500), grid(190.31e12, 195.59e12, 777)];
    const { model, converged } = vectorFit({
      frequency: optical,
      responses: ring(optical, 0.99, 20e-12),
      sign: -1,
      centre: 193e12,
    });
    expect(converged).toBe(true);
    expect(model.poles.length).toBeLessThan(20);
    expect(model.poles.every(({ re }) => re < 0)).toBe(true);
    expect(errorBetween(sampleModel(model, between), ring(between, 0.99, 20e-12)).max).toBeLessThan(1e-3);
    const atCentre = model.poles.find(({ im }) => Math.abs(im) < 1e10);
    expect(atCentre.re / (1e12 * Math.log(0.9 * 0.99 ** 2))).toBeCloseTo(1, 2);
  });

  it("stops at the noise, and says that it missed the tolerance", () => {
    const noisy = sample(frequency, rational(1));
    noisy.re.forEach((_, i) => (noisy.re[i] += 0.003 * scramble(i)));
    const { model, converged } = vectorFit({ frequency, responses: [noisy], sign: 1 }, { maxOrder: 24 });
    expect(converged).toBe(false);
    expect(model.poles.length).toBeLessThan(9);
  });

  it.each([1, 2, 3])("copes with %d points, and with zeros", (points) => {
    const few = frequency.slice(0, points);
    expect(
      vectorFit({ frequency: few, responses: [C.complexArray(points)], sign: 1 }, { order: 4 }).error.max,
    ).toBe(0);
  });
});

describe("passivity", () => {
  it("has singular values that agree with another method, and vectors that go with them", () => {
    const matrix = { re: grid(1, 25, 25).map(scramble), im: grid(31, 55, 25).map(scramble) };
    const [{ value, left, right }] = singularTriples(matrix, 5);
    expect(value).toBeCloseTo(largestSingularValue(matrix, 5), 9);
    const first = right.re.reduce((sum, re, j) => sum + matrix.re[j] * re - matrix.im[j] * right.im[j], 0);
    expect(first).toBeCloseTo(value * left.re[0], 12);
  });

  it("finds a narrow peak far from the others", () => {
    const element = { residues: [C.complex(5e8), C.complex(1.2e3)], constant: C.ZERO, slope: 0, delay: 0 };
    const model = {
      poles: [C.complex(-1e9), C.complex(-1e3, 2e13 * Math.PI)],
      elements: [element],
      centre: 2e14,
      sign: -1,
      real: false,
    };
    const { passive, gain, frequency } = checkPassivity(model, ONE_PORT);
    expect([passive, gain, frequency / 1.9e14]).toEqual([
      false,
      expect.closeTo(1.2, 6),
      expect.closeTo(1, 9),
    ]);
  });

  it("leaves a passive model alone", () => {
    const frequency = grid(0, 25e9, 100);
    const data = { frequency, responses: [sample(frequency, rational(1))], sign: 1 };
    const { model } = vectorFit(data);
    expect(repairPassivity(model, ONE_PORT, data)).toMatchObject({
      model,
      change: { rms: 0 },
      after: { passive: true },
    });
  });

  it("repairs a local excess for far less than scaling would cost", () => {
    const frequency = grid(0, 25e9, 300);
    const data = { frequency, responses: [sample(frequency, (f) => C.scale(rational(0)(f), 2.05))], sign: 1 };
    const { before, after, change, model } = repairPassivity(vectorFit(data).model, ONE_PORT, data);
    expect([before.passive, after.passive]).toEqual([false, true]);
    expect(Math.max(...gainsAt(model, ONE_PORT, grid(0, 60e9, 6000)))).toBeLessThanOrEqual(1);
    expect(change.rms).toBeLessThan(
      0.6 * (1 - 1 / before.gain) * errorBetween(data.responses, [C.complexArray(300)]).rms,
    );
  });

  const frequency = grid(190e12, 194e12, 300);
  const arms = (sign) => (f) =>
    C.add(C.polar(0.5, 2 * Math.PI * f * 5e-12), C.polar(sign / 2, 2 * Math.PI * f * 6e-12));
  const mzi = {
    frequency,
    responses: [1, -1].map((sign) => sample(frequency, arms(sign))),
    sign: -1,
    centre: 192e12,
  };
  const OUTPUTS = [1, 2].map((row) => [{ row, column: 0 }]);

  it("adds poles outside the band where the residues alone would cost too much", () => {
    const { model } = vectorFit(mzi, { delays: [4.9e-12, 4.9e-12] });
    const [fixed, free] = [false, true].map((mayAdd) => finish(repairSteps(model, OUTPUTS, mzi, mayAdd)));
    expect(fixed.model.poles).toEqual(model.poles);
    expect([fixed.after.passive, free.after.passive]).toEqual([true, true]);
    expect(free.error.rms).toBeLessThan(fixed.error.rms / 10);
  });

  it("gives delay back when too much was taken out for any passive model", () => {
    const late = vectorFit(mzi, { delays: [5.1e-12, 5.1e-12] });
    const { repair } = finish(passiveFitSteps(late, OUTPUTS, mzi, {}));
    expect(repair.after.passive).toBe(true);
    expect(repair.error.rms).toBeLessThan(3e-4);
  });

  it("makes the fit of a lossless ring passive out of its band too", () => {
    const frequency = grid(191.5e12, 194.5e12, 300);
    const data = { frequency, responses: ring(frequency, 1, 5e-12), sign: -1, centre: 193e12 };
    const { model, error, before } = repairPassivity(vectorFit(data).model, TWO_PORT, data);
    expect(before.passive).toBe(false);
    expect(gainsAt(model, TWO_PORT, grid(170e12, 216e12, 4000)).every((gain) => gain <= 1)).toBe(true);
    expect(error.rms).toBeLessThan(1e-3);
  });
});
