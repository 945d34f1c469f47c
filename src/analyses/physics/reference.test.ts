import { expect, it } from "vitest";
import { runAnalysis } from "../run.ts";
import { REFERENCE_CASES, compare } from "./reference.fixture.ts";

it.each(REFERENCE_CASES)("$name is within its tolerance", { timeout: 120_000 }, async (one) => {
  const result = await runAnalysis(one.design);
  expect(result.warnings).toEqual([]);
  const figures = compare(one, result);
  expect(figures.length).toBeGreaterThan(0);
  expect(figures.filter(({ error, tolerance }) => !(Math.abs(error) <= tolerance))).toEqual([]);
});
