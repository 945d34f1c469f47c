import fc from "fast-check";
import { expect, test } from "vitest";
import { findComponent } from "../components/registry.ts";
import { emptyDesign } from "../design/empty.ts";
import { type Circuit, type Design, designSchema } from "../design/schema.ts";
import { captionOf } from "./caption.ts";
import { footprint, graphOf, movedBox, overlap } from "./graph.ts";
import { completeLayout, layOut } from "./layout.ts";
import { schematicSvg } from "./svg.ts";
import { untidiness } from "./untidiness.ts";

function circuit(parts: Record<string, string>, wires: string, ports: Circuit["ports"]): Design {
  const instances = Object.fromEntries(
    Object.entries(parts).map(([name, component]) => [name, { component }]),
  );
  const connections = Object.fromEntries(
    wires
      .split(" ")
      .filter(Boolean)
      .map((wire) => wire.split("-")),
  );
  return { ...emptyDesign(), instances, connections, ports };
}

const TWO_COUPLERS = { a: "coupler", b: "coupler", u: "waveguide", v: "waveguide" };
const mzi = circuit(TWO_COUPLERS, "a,P2-u,P0 a,P3-v,P0 u,P1-b,P0 v,P1-b,P1", { out: "b,P2", in: "a,P0" });

function drawing(design: Design) {
  const schematic = layOut(design, design);
  return new Map(graphOf(design, design).nodes.map((node) => [node, schematic[node.kind][node.name]]));
}

function overlaps(design: Design) {
  const boxes = [...drawing(design)].map(([node, at]) => movedBox(footprint(node, at), at));
  return boxes.some((box, i) => boxes.slice(0, i).some((other) => overlap(box, other)));
}

test("an MZI flows from its input, with its arms either side of the axis", () => {
  const { parts, ports } = layOut(mzi, mzi);
  const xs = [ports.in, parts.a, parts.u, parts.b, ports.out].map(({ x }) => x);
  expect(xs).toEqual(xs.toSorted((a, b) => a - b));
  expect([parts.v.x, parts.b.y, (parts.u.y + parts.v.y) / 2]).toEqual([parts.u.x, parts.a.y, parts.a.y]);
  expect(ports.in.y).toBe(parts.a.y - 20);
});

test.each([
  [
    "an MZI with swapped arms",
    circuit(TWO_COUPLERS, "a,P2-u,P0 a,P3-v,P1 u,P1-b,P3 v,P0-b,P2", {
      in: "a,P0",
      bar: "b,P0",
      cross: "b,P1",
    }),
  ],
  [
    "an add-drop ring",
    circuit(TWO_COUPLERS, "a,P3-u,P0 u,P1-b,P1 b,P3-v,P0 v,P1-a,P1", {
      in: "a,P0",
      through: "a,P2",
      drop: "b,P2",
    }),
  ],
  [
    "an all-pass ring",
    circuit({ a: "coupler", u: "waveguide" }, "a,P3-u,P0 u,P1-a,P1", { in: "a,P0", out: "a,P2" }),
  ],
  [
    "a loop mirror",
    circuit({ a: "coupler", u: "waveguide" }, "a,P3-u,P0 u,P1-a,P2", { in: "a,P0", out: "a,P1" }),
  ],
])("%s has no wire across another or through a part", (_, design) => {
  expect(untidiness(drawing(design)).clashes).toBe(0);
});

const KINDS = ["waveguide", "coupler", "y_splitter", "crossing", "bend", "circulator", "terminator"];
const tangle = fc
  .tuple(fc.array(fc.constantFrom(...KINDS), { minLength: 1, maxLength: 10 }), fc.infiniteStream(fc.nat(999)))
  .map(([kinds, numbers]) => {
    const free = kinds.flatMap((kind, i) => findComponent(kind)!.ports.map(({ name }) => `p${i},${name}`));
    const take = () => free.splice(numbers.next().value % free.length, 1)[0];
    const wires = Array.from({ length: Math.floor(free.length * 0.4) }, () => `${take()}-${take()}`);
    return circuit(
      Object.fromEntries(kinds.map((kind, i) => [`p${i}`, kind])),
      wires.join(" "),
      Object.fromEntries(free.slice(0, 3).map((port, i) => [`port${i}`, port])),
    );
  });

test("any circuit lands on the grid without overlaps, and what is placed stays", () => {
  fc.assert(
    fc.property(tangle, (design) => {
      const whole = designSchema.parse(completeLayout(design));
      expect([...drawing(whole).values()].every(({ x, y }) => x % 10 === 0 && y % 10 === 0)).toBe(true);
      expect(overlaps(whole)).toBe(false);
      const kept = Object.fromEntries(Object.entries(whole.schematic!.parts).filter((_, i) => i % 2));
      const partial = { ...design, schematic: { parts: kept, ports: {}, notes: {} } };
      expect(layOut(partial, partial).parts).toMatchObject(kept);
      expect(overlaps(partial)).toBe(false);
    }),
    { seed: 3, numRuns: 40 },
  );
});

test("subcircuits are laid out too, and a finished design is left alone", () => {
  const { instances, connections, ports } = mzi;
  const subcircuits = { stage: { parameters: {}, instances, connections, ports } };
  const done = completeLayout({
    ...circuit({ s: "stage", odd: "unheard_of" }, "s,out-odd,o1 s,in-gone,P0", {}),
    subcircuits,
  });
  expect(Object.keys(done.subcircuits!.stage.schematic!.parts).sort()).toEqual(["a", "b", "u", "v"]);
  expect(done.schematic!.parts.odd.x).toBeGreaterThan(done.schematic!.parts.s.x);
  expect(completeLayout(done)).toBe(done);
});

test("a very long chain does not overflow the stack", () => {
  const names = Array.from({ length: 10_000 }, (_, i) => `c${i}`);
  const wires = names.slice(1).map((name, i) => `c${i},P2-${name},P0 c${i},P3-${name},P1`);
  const chain = circuit(Object.fromEntries(names.map((name) => [name, "coupler"])), wires.join(" "), {
    in: "c0,P0",
  });
  expect(new Set(Object.values(layOut(chain, chain).parts).map(({ x }) => x)).size).toBe(10_000);
}, 30_000);

test.each([
  [{}, "100 µm"],
  [{ length: "50 + dL" }, "50 + dL"],
  [{ length: [1, 2.5] }, "1, 2.5 µm"],
])("the caption of a guide with %o is %s", (settings, caption) => {
  expect(captionOf(findComponent("waveguide")!, { component: "waveguide", settings })).toBe(caption);
});

test("users' text stays text in the SVG", () => {
  const markup = `<b x="1">&\u0001`;
  const design = circuit({ [markup]: "waveguide" }, "", { [markup]: `${markup},P0` });
  design.instances[markup].settings = { length: markup };
  const notes = { n: { x: 0, y: 0, text: markup } };
  const svg = schematicSvg({ ...design, name: markup, schematic: { parts: {}, ports: {}, notes } });
  expect(svg).not.toContain("<b");
  expect(svg.split("&#60;b x=&#34;1&#34;&#62;&#38;")).toHaveLength(8);
});
