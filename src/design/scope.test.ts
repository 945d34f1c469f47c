import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { C0 } from "./constants.ts";
import { ExpressionError, namesIn, substituteNames } from "./expression/parse.ts";
import { formatComplex, formatMeasure } from "./format-number.ts";
import { Scope } from "./scope.ts";

const scope = new Scope({ dL: 100, gap: "200 nm", loss: 3, n: "2.4 - 1.1 * (wavelength - 1.55)" });

function expectValue(text, unit, re, im = 0) {
  const value = scope.quantity(text, unit);
  expect(Math.hypot(value.re - re, value.im - im)).toBeLessThanOrEqual(1e-14 * Math.hypot(re, im));
}

describe("arithmetic", () => {
  it.each([
    ["1 + 2 * 3", 7],
    ["10 - 4 - 3", 3],
    ["24 / 4 / 2", 3],
    ["-2^2", -4],
    ["(-2)^2", 4],
    ["2^3^2", 512],
    ["2**-1", 0.5],
    ["2^-1^2", 0.5],
    ["2 * 3^2", 18],
    ["3² − 2⁻¹", 8.5],
    ["--3", 3],
    [".5e1 × 2.", 10],
    ["mod(-1, 3) + max(1, 5, 2)", 7],
    ["atan2(1, -1)", 0.75 * Math.PI],
    ["log10(1000) + ln(e)", 4],
    ["sin(30°)", 0.5],
    ["25%", 0.25],
  ])("%s is %d", (text, value) => expectValue(text, "", value));

  it.each([
    ["2.44+1e-5j", 2.44, 1e-5],
    ["(1 + 2j) * (3 - 1j)", 5, 5],
    ["(1 + 2j) / (3 - 4j)", -0.2, 0.4],
    ["sqrt(-4)", 0, 2],
    ["j^j", Math.exp(-Math.PI / 2), 0],
    ["ln(-1)", 0, Math.PI],
    ["2 * exp(j * pi / 3)", 1, Math.sqrt(3)],
    ["conj(3 + 4j) / abs(3 + 4j)", 0.6, -0.8],
  ])("%s is complex", (text, re, im) => expectValue(text, "", re, im));

  it("follows the wavelength through a parameter", () => {
    expect(scope.quantity("2 * n", "")(C0 / 1.65).re).toBeCloseTo(4.58, 12);
    expect(() => scope.number("n", "", "The start")).toThrow("The start: it cannot depend on wavelength.");
  });
});

describe("units", () => {
  it.each([
    ["3 dB/cm", "dB/µm", 3e-4],
    ["loss dB/cm", "dB/µm", 3e-4],
    ["2.5 V·cm", "V·µm", 2.5e4],
    ["2.5 V cm", "V·µm", 2.5e4],
    ["500 ps/(nm·km)", "s/µm²", 5e-16],
    ["-17 ps/nm/km", "s/µm²", -1.7e-17],
    ["0.09 ps/(nm^2*km)", "s/µm³", 9e-17],
    ["1550 nm", "Hz", C0 / 1.55],
    ["c / 1550 nm", "Hz", C0 / 1.55],
    ["193.4THz", "Hz", 193.4e12],
    ["193.4T", "Hz", 193.4e12],
    ["1550n", "µm", 1.55],
    ["5m", "W", 0.005],
    ["1 mm + 5 μm", "µm", 1005],
    ["dL + gap", "µm", 100.2],
    ["dL * (1 + 5%)", "µm", 105],
    ["gap / 100 nm", "", 2],
    ["300 cm⁻¹", "1/µm", 0.03],
    ["300/cm", "1/µm", 0.03],
    ["1.86e-4/K", "1/K", 1.86e-4],
    ["25 °C", "K", 298.15],
    ["-40°C + 10 K", "K", 243.15],
    ["90 deg", "rad", Math.PI / 2],
    ["pi rad", "°", 180],
    ["(2 V)^2 / 1 kΩ", "W", 0.004],
  ])("%s in %s", (text, unit, value) => expectValue(text, unit, value));

  it("keeps decimals exact", () => expect(scope.number("1550 nm", "µm", "")).toBe(1.55));

  it("reads back what is formatted", () => {
    const number = fc.double({ min: -1e20, max: 1e20, noNaN: true }).filter((x) => Math.abs(x) > 1e-20);
    const property = fc.property(number, number, fc.constantFrom("Hz", "dB/µm", "°"), (re, im, unit) => {
      expectValue(formatComplex({ re, im }, 17), "", re, im);
      expectValue(formatMeasure(re, unit, 17), unit, re);
    });
    fc.assert(property, { seed: 1 });
  });
});

describe("faults", () => {
  it.each([
    ["", "", /empty/],
    ["1 +", "", /ends too soon/],
    ["(1", "", /ends too soon/],
    ["1,5", "", /character 2\. The decimal mark is a point/],
    ["2 dL", "", /To multiply, write \*/],
    ["3i", "", /imaginary unit is j/],
    ["3 db", "dB", /Did you mean "dB"/],
    ["gapp", "", /no parameter "gapp"\. Did you mean "gap"/],
    ["constructor", "", /no parameter "constructor"/],
    ["sqrtt(2)", "", /Did you mean "sqrt"/],
    ["atan2(1)", "", /takes 2 arguments/],
    ["max(1, j)", "", /complex/],
    ["1/0", "", /not a finite number/],
    ["3 dB", "µm", /expected a value in µm, but this is dB/],
    ["1 nm + 1 V", "µm", /do not mix/],
    ["gap", "", /expected a plain number/],
    ["30 + 1 rad", "°", /every term/],
    ["2 * 25 °C", "K", /can only start/],
    [`${"(".repeat(70)}1${")".repeat(70)}`, "", /nested more than 64/],
    ["1".repeat(2001), "", /longer than 2000/],
  ])("%# is named", (text, unit, message) => expect(() => scope.quantity(text, unit)).toThrow(message));

  it("are the only way for any text to fail", () => {
    const pieces = "1 2.5 1e3 j dL gap n nm dB °C % ( ) + - * / ^ ² , sqrt( max( . e".split(" ");
    const text = fc.array(fc.constantFrom(...pieces, " "), { maxLength: 9 }).map((all) => all.join(""));
    const property = fc.property(text, (source) => {
      try {
        const value = scope.value(source).quantity;
        return typeof value === "function" || Number.isFinite(value.re + value.im);
      } catch (caught) {
        return caught instanceof ExpressionError;
      }
    });
    fc.assert(property, { seed: 1, numRuns: 2000 });
  });
});

describe("parameters", () => {
  const chain = (length, first, next) =>
    Array.from({ length }, (_, i) => [`p${i}`, i === 0 ? first : next(`p${i - 1}`)]);
  const problemsOf = (entries) => new Scope(Object.fromEntries(entries)).problems();

  it("name a cycle once, and leave the others usable", () => {
    const cyclic = new Scope({ user: "a", a: "b + 1", b: "2 * a", free: 7 });
    expect(cyclic.problems()).toMatchObject([{ code: "cyclic-expression" }]);
    expect(cyclic.problems()[0].message).toContain("a → b → a");
    expect(cyclic.number("free", "", "")).toBe(7);
  });

  it("hide those of an outer scope, and take the values passed in", () => {
    const inner = new Scope({ dL: 1, sum: "dL + loss" }, scope, new Map([["dL", scope.value("dL / 2")]]));
    expect(inner.number("sum", "", "")).toBe(53);
  });

  it("cost no more when each is used twice", () => {
    const doubling = new Scope(Object.fromEntries(chain(61, "wavelength", (p) => `${p} + ${p}`)));
    expect(doubling.quantity("p60", "")(C0).re).toBe(2 ** 60);
  });

  it("are refused before a long chain overflows the stack", () => {
    expect(problemsOf(chain(300, 1, (p) => p).reverse())[0].message).toMatch(/more than 200 deep/);
    const longSums = chain(50, 1, (p) => p + "+1".repeat(900)).reverse();
    expect(problemsOf(longSums)[0].message).toMatch(/1000 operations deep/);
    const dispersive = chain(5000, "wavelength", (p) => `${p} + 1`);
    expect(problemsOf(dispersive)[0].message).toMatch(/1000 operations deep/);
    expect(new Scope(Object.fromEntries(dispersive.slice(0, 190))).quantity("p189", "")(C0).re).toBe(190);
  });

  it("are renamed by whole names only", () => {
    expect(namesIn("sin(a) + ab * 2 nm").map(({ name }) => name)).toEqual(["a", "ab"]);
    expect(substituteNames("a + ab*a", (name) => (name === "a" ? "long" : undefined))).toBe("long + ab*long");
  });
});
