import fc from "fast-check";
import { zipSync } from "fflate";
import { describe, expect, it } from "vitest";
import { C0 } from "../../design/constants.ts";
import { DesignError } from "../../design/problem.ts";
import { readSData, storeSData } from "./index.ts";
import { propertiesOf } from "./properties.ts";

const read = (text, name = "file") =>
  readSData({ name, bytes: typeof text === "string" ? Buffer.from(text) : text });
const lit = ({ elements }) =>
  Object.fromEntries(
    elements
      .filter(({ values }) => Math.hypot(values.re[0], values.im[0]) > 1e-12)
      .map(({ from, to, values }) => [
        `${from}->${to}`,
        [values.re[0], values.im[0]].map((x) => Number(x.toFixed(9)) + 0),
      ]),
  );

function npy(type, values, shape = `(${values.length / (type.includes("c") ? 2 : 1)},)`) {
  const header = `{'descr': '${type}', 'fortran_order': False, 'shape': ${shape}, }\n`;
  const body = /f4|c8/.test(type) ? Float32Array.from(values) : Float64Array.from(values);
  return Buffer.concat([
    Buffer.from([0x93]),
    Buffer.from("NUMPY\x01\0"),
    Buffer.from([header.length, 0]),
    Buffer.from(header),
    Buffer.from(body.buffer),
  ]);
}

const npz = (forward = npy("<c16", [0, 0.5, 0, 0.5]), level = 6) =>
  zipSync({ "o2@0,o1@0.npy": forward, "wavelengths.npy": npy("<f8", [1.5, 1.6]) }, { level });

const v2 = (keywords, data) =>
  `[Version] 2.0\n# GHz S RI\n[Number of Ports] 2\n${keywords}\n[Network Data]\n${data}\n[End]\n`;
const lumerical = `["port 1","LEFT"]\n["port 2","RIGHT"]\n("port 2","TE",1,"port 1",1,"transmission")\n(2,3)\n1.9e14 0.5 ${Math.PI / 2}\n2e14 0.5 2\n`;

/** Each passes 0.5i from its first port to its second, and nothing back. */
const ISOLATORS = {
  "Touchstone 1": "# GHz S MA R 50\n1 0 0 0.5 90 0 0 0 0\n2 0 0 0.5 80 0 0 0 0\n",
  "Touchstone in dB": `# hz s db\n1 -inf 0 ${20 * Math.log10(0.5)} 90 -400 0 -Inf 0\n`,
  "Touchstone wrapped anywhere": "#RI\n1 0 0 0\n0.5 0 0 0 0\n2 0 0 0\n0.5 0 0 0 0\n",
  "Touchstone with falling frequencies": "# RI GHz\n2 0 0 0 0.5 0 0 0 0\n1 0 0 0 0.5 0 0 0 0\n",
  "Touchstone 2 by rows": v2(
    "[Two-Port Data Order] 12_21\n[Begin Information]\n[x] y\n[End Information]",
    "1 0 0 0 0 0 0.5 0 0",
  ),
  "Touchstone 2 by columns": v2("[two-port data order] 21_12", "1 0 0 0 0.5 0 0 0 0"),
  // z = (1 + S)(1 − S)⁻¹ = 1 + 2S and y = 1 − 2S, as S² = 0.
  "Touchstone 1 Z": "# GHz Z RI R 75\n1 1 0 0 1 0 0 1 0\n",
  "Touchstone 2 Z": v2("[Reference] 100 25", "1 100 0 0 50 0 0 25 0").replace(" S ", " Z "),
  "Touchstone 2 Y": v2("[Reference] 100\n25", "1 0.01 0 0 -0.02 0 0 0.04 0").replace(" S ", " Y "),
  Lumerical: lumerical,
  "nine columns": `1.9e14 0 0 0.5 ${Math.PI / 2} 0 0 0 0\n2e14 0 0 0.5 2 0 0 0 0\n`,
  "gdsfactory CSV": `s21a,s21m,wavelengths\n${Math.PI / 2},0.5,1.5\n1,0.5,1.6\n`,
  "CSV with complex cells": ',wavelengths,"o2@0,o1@0"\n0,1.5,(0+0.5j)\n1,1.6,5e-1j\n',
  "CSV in real and imaginary parts": "f (THz)\tRe(S21)\tIm(S21)\n190\t0\t0.5\n",
  "CSV in nm and degrees": "Wavelength (nm);S21 mag;S21 angle (deg)\n1500;0.5;90\n1600;0.5;80\n",
};

const SAVINGS = {
  clean: (text) => text,
  "a byte-order mark and CRLF": (text) => `\uFEFF${text.replaceAll("\n", "\r\n")}`,
  "UTF-16": (text) => Buffer.from(`\uFEFF${text}`, "utf16le"),
  "a title and blank lines": (text) => `Isolator, run 3\n\n${text.replaceAll("\n", "\n\n")}`,
  capitals: (text) => text.toUpperCase(),
  "decimal commas": (text) =>
    (/wavelengths/.test(text) ? text.replace(/,(?!o1@)/g, ";") : text).replace(/(?<=\d)\.(?=\d)/g, ","),
};

describe.each(Object.entries(ISOLATORS))("an isolator as %s", (_, text) => {
  it.each(Object.entries(SAVINGS))("saved with %s", (_, save) => {
    const reading = read(save(text));
    const [first, second] = reading.ports;
    expect(lit(reading)).toEqual({ [`${first.name}@0->${second.name}@0`]: [0, 0.5] });
    expect(reading.frequency).toEqual(read(text).frequency);
  });
});

describe("npz", () => {
  it.each([npz(), npz(npy("<c8", [0, 0.5, 0, 0.5], "(2, 1)"), 0)])(
    "reads an isolator, and says which way",
    (bytes) => {
      const reading = read(bytes);
      expect(lit(reading)).toEqual({ "o1@0->o2@0": [0, 0.5] });
      expect(reading.frequency[0]).toBe(C0 / 1.5);
      expect(reading.notes.map(({ code }) => code)).toEqual(["key-order"]);
    },
  );

  it("refuses an archive that unpacks to more than the limit, or than it declares", () => {
    const declaring = (size) => {
      const bytes = Buffer.from(npz(new Uint8Array(1e6)));
      bytes.writeUInt32LE(size, bytes.indexOf("PK\x01\x02") + 24);
      return bytes;
    };
    expect(() => read(declaring(4e9))).toThrow("limit of 50 MB");
    expect(() => read(declaring(100))).toThrow("is damaged");
    expect(() => read(npz(npy("<c16", [0, 1], "(99999999999,)")))).toThrow("cut short");
    expect(() => read(npz(npy("|O8", [0, 1])))).toThrow("real or complex");
  });

  it("gives the right values or a clear error when cut or garbled", () => {
    const whole = npz();
    const property = fc.property(fc.nat(whole.length - 1), fc.nat(255), fc.boolean(), (at, byte, cut) => {
      let reading;
      try {
        reading = read(cut ? whole.slice(0, at) : whole.with(at, byte));
      } catch (caught) {
        expect(caught).toBeInstanceOf(DesignError);
        return;
      }
      expect(Object.values(lit(reading))).toEqual([[0, 0.5]]);
    });
    fc.assert(property, { seed: 3, numRuns: 500 });
  });
});

it.each([
  ["# GHz S RI\n1 0 0\n2 0 x\n", 'line 3: "x" is not a number'],
  ["# GHz S RI\n1 0 0\n2 0 nan\n", 'line 3: "nan" is not a number'],
  ["# GHz S RI\n1 0 0 1 0 1 0 0 0\n2 0 0 1 0 1 0 0 0\n3 0 0 1 0\n", "line 4: a 2-port has 9 numbers"],
  ["# GHz S RI\n1 0 0 1 0 1 0 0 0\n2 0 0 1 0 1 0 0\n3 0 0 1 0 1 0 0 0\n", "line 3: a 2-port has 9 numbers"],
  ["! hybrid\n# GHz H RI\n1 0 0\n", "line 2: H parameters are not read"],
  ["# GHz S IR R 50\n1 0 0\n", 'line 1: the option line has "IR"'],
  ["# GHz Z RI\n1 -1 0\n", "line 2: these Z parameters have no S matrix"],
  [
    v2("[Number of Frequencies] 2", "1 0 0 0 0 0 0 0 0"),
    "line 6: [Number of Frequencies] is 2, but the data has 1",
  ],
  [v2("[Number of Ports] 999999999", ""), "line 4: 999,999,999 ports and modes pass the limit"],
  [lumerical.replace("(2,3)", "(999999999999,3)"), "line 3: 999,999,999,999 S values pass the limit"],
  [lumerical.replace("(2,3)", "(3,3)"), "line 6: the block that starts at line 3 has 2 of its 3 rows"],
  [lumerical.replace("(2,3)", "(1,3)"), "line 6: expected a header"],
  [lumerical.replace('("port 2"', '("port 3"'), 'line 3: port "port 3" is not in the list'],
  ["s21a,s21m,wavelengths\n0,1,1.5\n0,,1.6\n", "line 3: a number is missing"],
  ["s21a,s21m,wavelengths\n#N/A,1,1.5\n0,1,1.6\n", 'line 2: "#N/A" is not a number'],
  ["NaN 0 0 1 0 1 0 0 0\n2e14 0 0 1 0 1 0 0 0\n", 'line 1: "NaN" is not a number'],
  ["s21a,s21m,frequency\n0,1,193\n", 'line 1: the unit of "frequency" is not clear'],
  ["s21a,s11m,wavelengths\n0,1,1.5\n", 'line 1: "s21a" has no partner'],
])("names the fault in %j", (text, message) => {
  expect(() => read(text)).toThrow(`"file", ${message}`);
});

it("counts Touchstone's ports from the rows, whatever the name says", () => {
  const threePort = [1, 2].map((f) => `${f} 1 0 2 0 3 0\n4 0 5 0 6 0\n7 0 8 0 9 0\n`).join("");
  const reading = read(`# RI\n${threePort}`, "wrong.s2p");
  expect(lit(reading)["port 3@0->port 1@0"]).toEqual([3, 0]);
  expect(reading.notes[0].message).toContain("name says 2 ports, but its data has 3");
  expect(() => read("# RI\n1 1 0 2 0 3 0 4 0\n", "cut.s4p")).toThrow("a 4-port has 33 numbers");
});

it("puts Lumerical blocks with their own frequencies on one grid", () => {
  const block = (id, fs) =>
    `('a','m',${id},'a',${id},'t')\n(${fs.length},3)\n${fs.map((f) => `${f}e12 ${f / 1000} 0\n`).join("")}`;
  const { frequency, elements, ports } = read(block(1, [190, 191, 192, 193]) + block(2, [194, 190.5]));
  expect([...frequency]).toEqual([191e12, 192e12, 193e12]);
  expect(elements[1].values.re[1]).toBeCloseTo(0.192, 12);
  expect(ports).toEqual([{ name: "a", modes: 2 }]);
});

describe("properties", () => {
  const guide = (sign, forward = 1) => {
    const row = (i) => `${190 + i} 0 0 ${forward} ${sign * 80 * i} 1 ${sign * 80 * i} 0 0\n`;
    return read(`# THz S MA\n${[0, 1, 2, 3].map(row).join("")}`);
  };

  it("tells the convention from the delay, and warns of a negative one", () => {
    expect(guide(1)).toMatchObject({ convention: "optical", conventionFrom: "delay", notes: [] });
    expect(guide(-1)).toMatchObject({ convention: "electrical", notes: [{ code: "phase-convention" }] });
    expect(guide(0)).toMatchObject({ convention: "optical", conventionFrom: "band" });
    expect(propertiesOf(guide(1)).slope.seconds * 1e12).toBeCloseTo(80 / 360, 9);
  });

  it("measures passivity and reciprocity", () => {
    expect(propertiesOf(guide(1))).toMatchObject({
      passivity: { ok: true },
      reciprocity: { text: "Exactly reciprocal" },
    });
    expect(propertiesOf(guide(1, 2))).toMatchObject({
      gain: expect.closeTo(2, 9),
      reciprocityError: expect.closeTo(1, 9),
      passivity: { ok: false },
      reciprocity: { ok: false },
    });
    // No element passes 1, but two equal inputs come out with gain.
    expect(propertiesOf(read("# RI\n1 .6 0 .6 0 .6 0 .6 0\n")).gain).toBeCloseTo(1.2, 9);
  });

  it("stores a reciprocal pair once", () => {
    expect(storeSData(guide(1)).elements).toMatchObject([{ both: true }]);
  });
});
