import fc from "fast-check";
import { expect, it } from "vitest";
import { jsonPieces } from "./json-output.ts";

const read = (value) => JSON.parse([...jsonPieces(value)].join(""));

it("writes what JSON.stringify writes", () => {
  const property = fc.property(fc.jsonValue({ stringUnit: "binary" }), (value) => {
    expect(read(value)).toEqual(JSON.parse(JSON.stringify(value)));
  });
  fc.assert(property, { seed: 1 });
});

it("writes typed arrays as lists, in short pieces", () => {
  const long = Float64Array.from({ length: 20_000 }, (_, i) => i / 7);
  expect(read({ long, absent: undefined, odd: [NaN] })).toEqual({ long: [...long], odd: [null] });
  expect(Math.max(...[...jsonPieces(long)].map(({ length }) => length))).toBeLessThan(1e5);
});
