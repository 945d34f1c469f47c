import { readFileSync, readdirSync } from "node:fs";
import { dirname, join, relative, sep } from "node:path";
import { fileURLToPath } from "node:url";
import { expect, it } from "vitest";

const SOURCE = dirname(fileURLToPath(import.meta.url));

/** A folder may import from itself and from those before it. */
const LAYERS = [
  "numerics",
  "design",
  "layout",
  "device",
  "components",
  "circuit",
  "schematic",
  "transient",
  "formats",
  "analyses",
  "editor",
  "library",
  "cli",
  "index.ts",
];

const layerOf = (path) => relative(SOURCE, path).split(sep)[0];
const files = readdirSync(SOURCE, { recursive: true })
  .filter((name) => /\.tsx?$/.test(name) && !/\.(test|fixture)\.ts$/.test(name))
  .map((name) => join(SOURCE, name));
const importsOf = (file) =>
  [
    ...readFileSync(file, "utf8").matchAll(/(?:^import [^"]*|^(?:export|\}).* from |import\()"([^"]+)"/gm),
  ].map(([, target]) => target);

it("imports point one way", () => {
  expect(files.map(layerOf).filter((layer) => !LAYERS.includes(layer))).toEqual([]);
  const upward = files.flatMap((file) =>
    importsOf(file)
      .filter((target) => target.startsWith("."))
      .filter(
        (target) => LAYERS.indexOf(layerOf(join(dirname(file), target))) > LAYERS.indexOf(layerOf(file)),
      )
      .map((target) => `${relative(SOURCE, file)} imports ${target}`),
  );
  expect(upward).toEqual([]);
});

it("the engine needs neither the page nor Node", () => {
  const engine = files.filter((file) => LAYERS.indexOf(layerOf(file)) < LAYERS.indexOf("editor"));
  const bound = engine.filter((file) =>
    importsOf(file).some((target) => /^(node:|react|zustand|plotly|idb)/.test(target)),
  );
  expect(bound.map((file) => relative(SOURCE, file))).toEqual([]);
});
