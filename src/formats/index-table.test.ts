import { describe, expect, it } from "vitest";
import { readIndexTable } from "./index-table.ts";

const read = (text) => readIndexTable(text, "film.csv");
const TABLE = { type: "table", wavelength: [1.3, 1.5, 1.7], n: [2.1, 2.05, 2], k: [0.03, 0.02, 0.01] };

describe("readIndexTable", () => {
  it.each([
    ["commas", "wavelength (µm), n, k\n1.3, 2.1, 0.03\n1.5, 2.05, 0.02\n1.7, 2, 0.01\n"],
    [
      "a German sheet",
      "Film 7;;\r\nWavelength [nm];n;k\r\n1300;2,1;0,03\r\n;;\r\n1500;2,05;0,02\r\n1700;2;0,01",
    ],
    ["blanks, falling", "# lambda (nm) k n\n1700 0.01 2\n1500 0.02 2.05\n1300 0.03 2.1"],
    ["further columns", "n,alpha,wavelength_m,k\n2.1,5,1.3e-6,0.03\n2.05,4,1.5e-6,0.02\n2,3,1.7e-6,0.01"],
    ["a block each", "wl um,n\n1.3,2.1\n1.5,2.05\n1.7,2\n\nwl um,k\n1.3,0.03\n1.7,0.01"],
    [
      "YAML",
      'REFERENCES: "A. N. 12, 345"\nDATA:\n  - type: tabulated nk\n    data: |\n      1.3 2.1 0.03\n      1.5 2.05 0.02\n      1.7 2 0.01\nSPECS:\n  thickness: 20 nm',
    ],
  ])("reads %s", (_, text) => {
    const { material, problems } = read(text);
    expect(material).toEqual({ ...TABLE, k: TABLE.k.map((k) => expect.closeTo(k, 12)) });
    expect(problems).toEqual([]);
  });

  it("turns photon energies into wavelengths", () => {
    const { material } = read("Energy (eV)\tn\n0.8\t3.4\n1\t3.5");
    expect(material).toEqual({
      type: "table",
      wavelength: [1.239841984, 1.54980248],
      n: [3.4, 3.5].reverse(),
    });
  });

  it("says which unit it took when there is none", () => {
    const { material, problems } = read("1300 2.1 0.03\n1500 2.05 0.02\n1700 2 0.01");
    expect(material).toEqual(TABLE);
    expect(problems[0].message).toContain("nm was taken");
  });

  it.each([
    ["", "no rows of numbers"],
    ["wl,n\n1.5,2", "at least two rows"],
    ["wl,n\n1.5,2\n1.6,2.1x\n1.7,2", 'line 3: "2.1x" is not a number'],
    ["wl,n\n1.5,2\n1.5,2.1", "line 3: there is another n at 1.5 µm"],
    ["wl,n\n0,2\n1.5,2.1", "line 2: the wavelength must be"],
    ["wl (mil),n\n1,2\n2,2", "the unit of"],
    ["wl,eps1,eps2\n1,2,0\n2,2,0", "permittivities"],
    [`wl,n\n${Array.from({ length: 10_001 }, (_, i) => `${i + 1},2`).join("\n")}`, "the limit"],
  ])("refuses bad table %#", (text, message) => {
    expect(() => read(text)).toThrow(message);
  });
});
