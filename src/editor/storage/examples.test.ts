import { expect, it } from "vitest";
import { EXAMPLES, TOPICS } from "./examples.ts";

it("the gallery lists every example once", () => {
  expect(Object.values(TOPICS).flat().sort()).toEqual([...EXAMPLES.keys()].sort());
});
