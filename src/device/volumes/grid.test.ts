import fc from "fast-check";
import { expect, it } from "vitest";
import { buildGrid } from "./grid.ts";
import { planFor } from "./lines.ts";
import { sumOf, transfer } from "./sample.ts";

const WINDOW = { left: -2, right: 2, bottom: -2, top: 2 };

const gridOf = (outlines, refinement) =>
  buildGrid({ outlines }, planFor(outlines, WINDOW, 4, 1), {
    growth: 0.4,
    refinement,
    usualNodes: 2000,
    mostNodes: 1e5,
  });

it("has the true area and perimeter of any polygon, and moves amounts without loss", () => {
  const radii = fc.array(fc.integer({ min: 3, max: 19 }), { minLength: 3, maxLength: 8 });
  fc.assert(
    fc.property(radii, (tenths) => {
      const angle = (2 * Math.PI) / tenths.length;
      const points = tenths.map((r, i) => ({
        x: (r / 10) * Math.cos(i * angle),
        y: (r / 10) * Math.sin(i * angle),
      }));
      const next = (i) => (i + 1) % points.length;
      const outlines = [
        { kind: "layer", axis: "y", from: -Infinity, to: 0.1 },
        { kind: "polygon", points },
      ];
      const grid = gridOf(outlines, 1);
      const inside = Float64Array.from(grid.sites.area, (area, site) =>
        grid.sites.region[site] === 2 ? area : 0,
      );
      expect(sumOf(grid.sites.area)).toBeCloseTo(16, 6);
      expect(sumOf(inside)).toBeCloseTo(
        sumOf(tenths.map((r, i) => (r * tenths[next(i)] * Math.sin(angle)) / 200)),
        6,
      );
      const perimeter = sumOf(
        points.map(({ x, y }, i) => Math.hypot(x - points[next(i)].x, y - points[next(i)].y)),
      );
      expect(
        sumOf(grid.facets.filter(({ regions }) => regions.includes(2)).map(({ length }) => length)),
      ).toBeCloseTo(perimeter, 6);
      expect(sumOf(transfer(grid, gridOf(outlines, 0.6), inside))).toBeCloseTo(sumOf(inside), 6);
    }),
    { seed: 7, numRuns: 25 },
  );
});
