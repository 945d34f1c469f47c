import { expect, it } from "vitest";
import { runAnalysis } from "../run.ts";
import { REFERENCE_CASES, compare } from "./reference.fixture.ts";

// `npm run validate -- physics` runs these variations too.
const VARIATIONS = /wide|silicon only|short wavelength|× 10$/;

it.each(REFERENCE_CASES.filter(({ name }) => !VARIATIONS.test(name)))(
  "$name is within its tolerance",
  { timeout: 120_000 },
  async (one) => {
    const result = await runAnalysis(one.design);
    expect(result.warnings).toEqual([]);
    const figures = compare(one, result);
    expect(figures.length).toBeGreaterThan(0);
    expect(figures.filter(({ error, tolerance }) => !(Math.abs(error) <= tolerance))).toEqual([]);
  },
);
