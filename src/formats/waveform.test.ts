import { describe, expect, it } from "vitest";
import { readPoints, writePoints } from "../components/active/points.ts";
import { looksLikeWaveform, readWaveform } from "./waveform.ts";

const read = (text, exponent) =>
  readWaveform({ name: "scope.csv", bytes: new TextEncoder().encode(text) }, exponent);
const POINTS = "0 0; 1e-11 0.5; 2.5e-11 -1.25";

describe("a waveform's CSV", () => {
  it.each([
    ["bare seconds", "0,0\n1e-11,0.5\n2.5e-11,-1.25"],
    ["units in titles", "\uFEFFTime (ps),Voltage [mV]\r\n0,0\r\n10,500\r\n\r\n25,-1250\r\n"],
    ["decimal commas", "Scope 1\nt_ns;v\n0;0\n0,01;0,5\n0,025;-1,25\nEnd"],
    ["a row of units", "X\tCH1\nps\tVolt\n0\t0\n10\t.5\n25\t-1.25"],
    ["a comment as the header", "# time (ps) v (V)\n0 0\n10 0.5\n# half way\n25 -1.25"],
    ["voltage first, falling times", "V,time/ps\n-1.25,25\n0.5,10\n0,0"],
    ["settings beside the data", "Record Length,3,,0,0\nSample Interval,1e-11,,1e-11,0.5\n,,,2.5e-11,-1.25"],
  ])("is read with %s", (_, text) => expect(writePoints(read(text))).toBe(POINTS));

  it("takes the user's unit, and tells what it assumed", () => {
    const reading = read("n,time,ch1,ch2\n1,-5,0,9\n2,5,0.5,9\n3,20,-1.25,9", -12);
    expect(writePoints(reading)).toBe(POINTS);
    expect(reading.problems.map(({ message }) => message)).toEqual([
      expect.stringContaining('"ch1" was taken'),
      expect.stringContaining("starts at -5 ps"),
    ]);
  });

  it.each([
    ["0,0\n10,1\n20,0", /times have no unit/],
    ["t (ps),v\n0,0\n10,x\n20,0", /line 3: "x" in column 2 is not a number/],
    ["t (ps),v\n0,0\n10,\n20,0\n30,1", /line 3: column 2 is empty/],
    ["t (ps),v\n0,0\n10,1\n10,0", /line 4: the time .* not later/],
    ["t (ps),v\n0,0,5\n10,1,5\n20,0,5", /decimal comma/],
    ["t (ps),v\n#DIV/0!,0\n10,1\n20,0", /line 2: "#DIV\/0!" in column 1/],
    ["t (ps),v\n0,0\n10,1\n20,0\nNaN,1", /line 5: "NaN" in column 1/],
    ["1\n2\n3", /needs a column of times/],
    ["0,1\n".repeat(300_000), /limit of 100,000 points/],
  ])("is refused, case %#", (text, message) => expect(() => read(text)).toThrow(message));
});

it("a waveform is told from a spectrum by its titles", () => {
  expect(looksLikeWaveform("Scope\nTime (ps);CH1 (mV)\n0;0")).toBe(true);
  expect(looksLikeWaveform("time (s),wavelength (nm),detector (V)\n0,1550,1")).toBe(false);
  expect(looksLikeWaveform("0,0\n1,1")).toBe(false);
});

it("points are read back, and their faults named", () => {
  const refuse = (fault) => {
    throw new Error(fault);
  };
  expect(writePoints(readPoints(POINTS, refuse))).toBe(POINTS);
  expect(() => readPoints("0 0; 1 ps 2", refuse)).toThrow(/"1 ps 2" as point 2/);
  expect(() => readPoints("1 0; 1 2", refuse)).toThrow(/do not rise/);
});
