import { mkdtempSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { afterAll, expect, it } from "vitest";
import { readLayout } from "../../formats/layout/index.ts";
import { mainCell } from "../../layout/hierarchy.ts";
import { convert } from "./convert.ts";
import { outputOf } from "./output.fixture.ts";
import { routes } from "./routes.ts";
import { run } from "./run.ts";

const folder = mkdtempSync(join(tmpdir(), "etalon-routes-"));
const netlist = join(folder, "delay.yml");
const manual = readFileSync(new URL("../../../docs/routing.md", import.meta.url), "utf8");
writeFileSync(netlist, /```yaml\n(.*?)```/s.exec(manual)[1]);

afterAll(() => rmSync(folder, { recursive: true }));

it("lists the lengths of the manual's netlist, and runs it", async () => {
  const listed = JSON.parse((await outputOf(routes, netlist, "--json")).stdout).routes;
  expect(listed[0]).toEqual({
    name: "split,P2 → arm,P0",
    kind: "wire",
    length: expect.closeTo(56 + 39.25 - 10 * (4 - Math.PI), 9),
  });
  const { re, im } = JSON.parse((await outputOf(run, netlist, "--json")).stdout).s["in@0->out@0"];
  expect(re[0] ** 2 + im[0] ** 2).toBeCloseTo(0.5, 9);
});

it("writes a circuit as a layout, but not its routed wires as a SAX netlist", async () => {
  const output = join(folder, "delay.gds");
  await outputOf(convert, netlist, output);
  const cell = mainCell(readLayout(readFileSync(output), "delay.gds").library);
  expect([cell.references.length, cell.ports.map(({ name }) => name)]).toEqual([3, ["in", "out"]]);
  await expect(outputOf(convert, netlist, join(folder, "delay.sax.json"))).rejects.toThrow(/routed wires/);
});
