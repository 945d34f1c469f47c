import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { Scope } from "../design/scope.ts";
import * as C from "../numerics/complex.ts";
import { triangleRule } from "./fem/quadrature.ts";
import { MATERIALS } from "./materials/library.ts";
import { findMaterial } from "./materials/material.ts";
import { mapPoint } from "./mesh/mesh.ts";
import { block, layer, rod, sectionOf } from "./modes/test-sections.ts";
import { findOverlaps, meshSection } from "./survey.ts";

const indicesOf = (name, wavelength, materials = {}) =>
  findMaterial(materials, name, new Scope({}), "").permittivity(wavelength).map(C.sqrt);

describe("materials", () => {
  it.each([
    ["Si", 1.3, [3.5016], 3.5],
    ["Si_Salzberg", 1.55, [3.47772], 4.5],
    ["SiO2", 1.55, [1.44402], 4.5],
    ["Si3N4", 2, [1.98341], 4.5],
    ["LiNbO3", 1.55, [2.13756, 2.21111, 2.21111], 4.5],
    ["LiNbO3_z_cut", 2, [2.1967, 2.12533, 2.1967], 4.5],
  ])("%s has its published index at %d µm", (name, wavelength, expected, digits) => {
    const indices = indicesOf(name, wavelength);
    expected.forEach((index, axis) => expect(indices[axis].re).toBeCloseTo(index, digits));
  });

  it("metals absorb across their range, and gold has its known index", () => {
    for (const [name, { type, range }] of Object.entries(MATERIALS)) {
      if (type !== "pole_residue") continue;
      for (const wavelength of [...range, 1.55]) expect(indicesOf(name, wavelength)[0].im).toBeGreaterThan(0);
    }
    expect(indicesOf("Au", 1.55)[0].im).toBeCloseTo(9.66, 0);
  });

  it("a pole and its residue give a Lorentz oscillator", () => {
    const [centre, damping, strength] = [2e15, 1e14, 3];
    const split = Math.sqrt(centre ** 2 - damping ** 2 / 4);
    const poles = [
      { pole: `${-damping / 2}+${split}j`, residue: `${(-strength * centre ** 2) / (2 * split)}j` },
    ];
    const [index] = indicesOf("own", 1.55, { own: { type: "pole_residue", eps_inf: 2, poles } });
    const omega = (2 * Math.PI * 299792458e6) / 1.55;
    const lorentz = C.div(
      C.complex(strength * centre ** 2),
      C.complex(centre ** 2 - omega ** 2, -omega * damping),
    );
    expect(C.abs(C.sub(C.mul(index, index), C.add(C.complex(2), lorentz)))).toBeLessThan(1e-9);
  });

  it("a table passes through its rows, and holds only between them", () => {
    const own = { type: "table", wavelength: [1.6, 1.5], n: [2, 2.2], k: [0, 0.1] };
    expect(indicesOf("own", 1.5, { own })[0]).toEqual({
      re: expect.closeTo(2.2, 9),
      im: expect.closeTo(0.1, 9),
    });
    expect(findMaterial({ own }, "own", new Scope({}), "").range).toEqual([1.5, 1.6]);
  });
});

describe("shapes", () => {
  const polygon = (...points) => ({ name: "p", type: "polygon", material: "Si", points });

  it.each([
    [block("Si", 0, 0.22), "it is empty: its width is 0 µm"],
    [layer("Si", 1, 0), "it is empty: its thickness is -1 µm"],
    [polygon([0, 0], [1, 0], [2, 0]), "enclose no area"],
    [polygon([0, 0], [1, 1], [1, 0], [0, 1]), "crosses itself at (0.5, 0.5)"],
    [block("Sl", 1, 1), 'no material "Sl"'],
  ])("are refused in case %#", (shape, message) => {
    expect(() => sectionOf("SiO2", [shape])).toThrow(message);
  });

  it("that overlap or are hidden are reported, and a rib on its slab is not", () => {
    const messages = (...shapes) => findOverlaps(sectionOf("SiO2", shapes)).map(({ message }) => message);
    expect(messages(block("Si", 1, 1), block("Si3N4", 1, 1, 0.5))).toEqual([
      expect.stringContaining("overlaps"),
    ]);
    expect(messages(rod("Si", 0.1, 0, 0.5), block("Si3N4", 1, 1))).toEqual([
      expect.stringContaining("is hidden"),
    ]);
    expect(messages(layer("Si", 0, 0.09), block("Si", 0.5, 0.22))).toEqual([]);
  });

  it("are meshed with their exact areas", () => {
    const length = (min, max) => fc.integer({ min, max }).map((steps) => steps / 50);
    const property = fc.property(
      length(1, 60),
      length(1, 40),
      length(2, 30),
      length(-40, 40),
      (width, height, radius, x) => {
        const section = sectionOf("SiO2", [block("Si", width, height), rod("Si3N4", radius, x)]);
        const box = { left: -2, right: 2, bottom: -1, top: 1 };
        const mesh = meshSection(section, { box, size: () => 0.5, mostTriangles: 5000 });
        const areas = [0, 0, 0];
        for (const triangle of mesh.triangles) {
          for (const { u, v, weight } of triangleRule(2)) {
            areas[triangle.region] += weight * Math.abs(mapPoint(mesh, triangle, u, v).determinant);
          }
        }
        expect(areas[0] + areas[1] + areas[2]).toBeCloseTo(8, 9);
        expect(areas[2] / (Math.PI * radius ** 2)).toBeCloseTo(1, 2);
      },
    );
    fc.assert(property, { seed: 1, numRuns: 40 });
  });
});
