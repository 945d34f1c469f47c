import fc from "fast-check";
import { zlibSync } from "fflate";
import { describe, expect, it } from "vitest";
import { linspace } from "../../design/grid.ts";
import { storedMeasurementSchema } from "../../design/measurement-schema.ts";
import { DesignError } from "../../design/problem.ts";
import { upperEnvelope } from "./envelope.ts";
import { looksLikeMeasurement, readMeasurement, writeMeasurementCsv } from "./index.ts";
import { loadMeasurement, storeMeasurement } from "./stored.ts";
import { AMBIGUOUS } from "./types.ts";

const fileOf = (content) => ({
  name: "sweep",
  bytes: typeof content === "string" ? new TextEncoder().encode(content) : content,
});
const read = (content, choices) => readMeasurement(fileOf(content), choices);
const close = (values, digits = 6) =>
  Array.from(values, (value) => (Number.isNaN(value) ? NaN : expect.closeTo(value, digits)));

const NM = [1549.5, 1550, 1550.5, 1551, 1551.5];
const DB = [-10.5, -20.25, -30, -12.125, -3];
const lines = (row) => NM.map((nm, i) => row(nm, DB[i], i)).join("\n");
const CLEAN = `wavelength (nm),through (dB)\n${lines((nm, dB) => `${nm},${dB}`)}\n`;
const SIDEWAYS = `"# Laser: A",,,\nwavelength,${NM.join()}\nchannel_1,${DB.join()}\n`;

function element(type, ...parts) {
  const data = Buffer.concat(parts);
  const padding = type === 15 ? 0 : -data.length & 7;
  return Buffer.concat([bytesOf(Uint32Array.of(type, data.length)), data, Buffer.alloc(padding)]);
}
const bytesOf = (array) => new Uint8Array(array.buffer);
const matrix = (kind, name, sizes, ...body) =>
  element(
    14,
    element(6, bytesOf(Uint32Array.of(kind, 0))),
    element(5, bytesOf(Int32Array.from(sizes))),
    element(1, Buffer.from(name)),
    ...body,
  );
const doubles = (name, sizes, values) =>
  matrix(6, name, sizes, element(9, bytesOf(Float64Array.from(values))));
const mat = (...variables) =>
  Buffer.concat([Buffer.from(`${"MATLAB 5.0 MAT-file".padEnd(124)}\0\x01IM`), ...variables]);
const STRUCT = matrix(
  2,
  "scan",
  [1, 1],
  element(5, bytesOf(Int32Array.of(16))),
  element(1, Buffer.from("wavelength".padEnd(16, "\0") + "power".padEnd(16, "\0"))),
  doubles(
    "",
    [5, 1],
    NM.map((nm) => nm * 1e-9),
  ),
  doubles("", [5, 1], DB),
);

const SAVED = {
  columns: CLEAN,
  rows: SIDEWAYS,
  "no titles": lines((nm, dB) => `${nm} ${dB}`),
  "a byte-order mark and CRLF": `\uFEFF${CLEAN.replaceAll("\n", "\r\n")}`,
  "UTF-16": Buffer.from(`\uFEFF${CLEAN}`, "utf16le"),
  "semicolons and decimal commas": CLEAN.replaceAll(",", ";").replaceAll(".", ","),
  "title rows and blank lines": `Chip 7\nPoints,5\n\n${CLEAN.replaceAll("\n", "\n\n")}`,
  "full-width digits": CLEAN.replace("1549", "１５４９"),
  capitals: CLEAN.toUpperCase(),
  "a row of units": `lambda\tP\nµm\tdBm\n${lines((nm, dB) => `${nm / 1e3}\t${dB}`)}`,
  "metres and watts": `wl (m),power (W)\n${lines((nm, dB) => `${nm}e-9,${10 ** (dB / 10 - 3)}`)}`,
  frequencies: `freq (THz),T (dB)\n${lines((nm, dB) => `${299792.458 / nm},${dB}`)}`,
  "a counter and a loss": `,wavelength,loss (dB)\n${lines((nm, dB, i) => `${i},${nm},${-dB}`)}`,
  "a MATLAB struct": mat(STRUCT),
  "compressed MATLAB": mat(element(15, zlibSync(STRUCT))),
  "a MATLAB matrix of rows": mat(
    doubles(
      "data",
      [2, 5],
      NM.flatMap((nm, i) => [nm, DB[i]]),
    ),
  ),
};

describe("reading a measurement", { timeout: 30_000 }, () => {
  it.each(Object.entries(SAVED))("gives the same sweep from %s", (_, content) => {
    expect(looksLikeMeasurement(fileOf(content))).toBe(true);
    const { wavelength, channels } = read(content);
    expect([...wavelength]).toEqual(
      close(
        NM.map((nm) => nm / 1e3),
        9,
      ),
    );
    expect(channels.map(({ power }) => [...power])).toEqual([close(DB)]);
  });

  it.each([
    [CLEAN.replace("-30", "-3o"), /line 4: "-3o" in column 2 is not a number/],
    [CLEAN.replace("1550.5,-30", "1550.5"), /line 4: it has 1 cells/],
    [SIDEWAYS.replace(",-3\n", "\n"), /line 3: .*cut off/],
    [CLEAN.replace("1549.5", "about 1549.5"), /line 2: "about 1549.5" in column 1/],
    [CLEAN.replace("1551.5", "x1551.5"), /line 6: "x1551.5" in column 1/],
    [SIDEWAYS.replace("1549.5", "about 1549.5"), /line 2: "about 1549.5" in column 2/],
    [mat(STRUCT).subarray(0, 300), /damaged or cut off/],
    ["MATLAB 7.3 MAT-file", /Save it again/],
  ])("names the fault of a broken file, %#", (content, message) => {
    expect(() => read(content)).toThrow(message);
  });

  it.each([
    [`x,y\n${lines((nm, dB) => `${nm},${-dB}`)}`, { levelUnit: "loss" }],
    [CLEAN.replace("(nm)", "(µm)"), { axisUnit: "nm" }],
    [`wl set,wl read,P\n${lines((nm, dB, i) => `${nm + i / 10},${nm},${dB}`)}`, { axis: 1, channels: [2] }],
  ])("asks about what is ambiguous, and takes the answer, %#", (content, choices) => {
    expect(() => read(content)).toThrow(
      expect.objectContaining({ problems: [expect.objectContaining({ code: AMBIGUOUS })] }),
    );
    const { wavelength, channels } = read(content, choices);
    expect([wavelength[1], ...channels.flatMap(({ power }) => [...power])]).toEqual(close([1.55, ...DB]));
  });

  it.each([CLEAN, SIDEWAYS])("warns when the first wavelength is missing, %#", (content) => {
    const { problems, channels } = read(content.replace("1549.5", "#DIV/0!"));
    expect(problems.map(({ code }) => code)).toEqual(["left-out"]);
    expect([...channels[0].power]).toEqual(DB.slice(1));
  });

  it("gives a sweep that a design can hold, or a clear error, for any cut or garbled file", () => {
    const damage = fc.array(
      fc.tuple(fc.nat(), fc.oneof(fc.nat(255), fc.constantFrom(...Buffer.from(',;.\n"-e09')))),
      { maxLength: 6 },
    );
    const property = fc.property(
      fc.constantFrom(...Object.values(SAVED)),
      damage,
      fc.option(fc.nat(), { freq: 2 }),
      (content, changes, cut) => {
        const bytes = Uint8Array.from(fileOf(content).bytes);
        for (const [at, byte] of changes) bytes[at % bytes.length] = byte;
        let reading;
        try {
          reading = read(bytes.subarray(0, cut === null ? undefined : cut % bytes.length));
        } catch (caught) {
          if (caught instanceof DesignError) return;
          throw caught;
        }
        const sweep = storedMeasurementSchema.parse(storeMeasurement(reading));
        const loaded = loadMeasurement({ measurements: { sweep } }, "sweep");
        expect(loaded.wavelength).toHaveLength(reading.wavelength.length);
        expect(upperEnvelope(loaded).every(Number.isFinite)).toBe(true);
      },
    );
    fc.assert(property, { seed: 4, numRuns: 1000 });
  });
});

describe("keeping a measurement", () => {
  const level = fc.oneof(
    { arbitrary: fc.double({ min: -120, max: 20, noNaN: true }), weight: 9 },
    fc.constant(NaN),
  );
  const sweeps = fc
    .array(fc.tuple(fc.integer({ min: 1, max: 5000 }), level), { minLength: 3, maxLength: 40 })
    .map((rows) => {
      let at = 1.3;
      const power = Float64Array.from(rows, ([, value]) => value)
        .with(0, -5)
        .with(1, -6);
      return {
        wavelength: Float64Array.from(rows, ([step]) => (at += step * 1e-6)),
        channels: [{ name: "=a, b", power }],
      };
    });

  it.each([
    ["in a design", (sweep) => loadMeasurement({ measurements: { m: storeMeasurement(sweep) } }, "m")],
    ["as CSV", (sweep) => read(writeMeasurementCsv(sweep))],
  ])("gets it back %s", (_, roundTrip) => {
    const property = fc.property(sweeps, (sweep) => {
      const { wavelength, channels } = roundTrip(sweep);
      expect([...wavelength]).toEqual(close(sweep.wavelength, 8));
      expect(channels.map(({ name, power }) => [name, ...power])).toEqual([
        ["=a, b", ...close(sweep.channels[0].power, 3)],
      ]);
    });
    fc.assert(property, { seed: 4, numRuns: 150 });
  });

  it("takes about three characters a value", () => {
    const wavelength = linspace(1.5, 1.6, 10_001);
    const stored = storeMeasurement({
      wavelength,
      channels: [{ name: "a", power: wavelength.map((at) => -20 + Math.sin(at * 3e4)) }],
    });
    expect(JSON.stringify(stored).length).toBeLessThan(3.1 * wavelength.length);
  });
});

describe("the envelope", () => {
  const wavelength = linspace(1.5, 1.6, 5001);
  const truth = wavelength.map((at) => -12 - 15 * ((at - 1.545) / 0.05) ** 2);

  it.each([
    ["narrow dips", (phase) => 1 - 0.99 / (1 + 400 * Math.sin(phase) ** 2)],
    ["narrow peaks", (phase) => 1 / (1 + 400 * Math.sin(phase) ** 2)],
    ["fringes", (phase) => Math.sin(phase) ** 2 + 1e-4],
  ])("is found over %s", (_, shape) => {
    const power = truth.map((top, i) => top + 10 * Math.log10(shape((Math.PI * (i + 100)) / 430)));
    const envelope = upperEnvelope({ wavelength, channels: [{ name: "a", power }] });
    // Beyond the outermost peaks nothing shows where it lies.
    expect(
      [...envelope.subarray(330, 4630)].filter((value, i) => Math.abs(value - truth[330 + i]) > 0.5),
    ).toEqual([]);
  });
});
