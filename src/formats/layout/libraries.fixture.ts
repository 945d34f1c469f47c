import { spawnSync } from "node:child_process";
import { mkdtempSync, readFileSync, readdirSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { CellBuilder } from "../../layout/builder.ts";
import { ByteWriter, encodeText } from "../../layout/bytes.ts";
import { layerSummaries, libraryOf } from "../../layout/hierarchy.ts";
import type { Cell, Library, Point } from "../../layout/model.ts";
import { areaOf } from "../../layout/polygons.ts";
import { wiresOf } from "../../layout/wire.ts";

/** Whole numbers from `low` to `high`, the same for each seed. */
export function dice(seed: number): (low: number, high: number) => number {
  let state = Math.imul(seed + 1, 0x9e3779b1) || 1;
  return (low, high) => {
    state ^= state << 13;
    state ^= state >>> 17;
    state ^= state << 5;
    return low + ((state >>> 0) % (high - low + 1));
  };
}

/** Cells with every kind of shape, text, port and reference, all on the grid. */
export function randomLibrary(seed: number): Library {
  const roll = dice(seed);
  const steps = [1000, 200, 10_000][roll(0, 2)];
  const length = (low = -20_000, high = 20_000): number => roll(low, high) / steps;
  const point = (): Point => [length(), length()];
  const layer = (): string => `${[1, 2, 300][roll(0, 2)]}/${roll(0, 1)}`;
  const cells: Cell[] = [];
  for (let left = roll(1, 4); left > 0; left--) {
    const builder = new CellBuilder(`cell$${cells.length}.${seed}`);
    for (let shapes = roll(1, 4); shapes > 0; shapes--) {
      const [x, y, corners] = [roll(-9000, 9000), roll(-9000, 9000), roll(4, 9)];
      const star = Array.from({ length: corners }, (_, i) => {
        const [radius, angle] = [roll(2000, 9000), (2 * Math.PI * i) / corners];
        return [x + radius * Math.cos(angle), y + radius * Math.sin(angle)].map(
          (value) => Math.round(value) / steps,
        );
      });
      builder.polygon(layer(), star.flat());
    }
    for (let wires = roll(0, 2); wires > 0; wires--) {
      const points = Float64Array.from([...point(), ...point(), ...point()]);
      const extensions: [number, number] = [length(0, 300), length(0, 300)];
      builder.wire(layer(), { points, width: (2 * roll(200, 400)) / steps, extensions, round: false });
    }
    builder.label(layer(), { text: `text ${roll(0, 99)}`, x: length(), y: length() });
    for (let ports = roll(0, 8), i = 0; i < ports; i++) {
      const [x, y] = point();
      builder.port({
        name: `P${i}`,
        x,
        y,
        angle: roll(0, 359),
        width: 0.45,
        kind: "optical",
        layer: layer(),
      });
    }
    for (const cell of cells) {
      const [x, y] = point();
      const array = { columns: roll(1, 3), rows: roll(2, 3), columnStep: point(), rowStep: point() };
      const [rotation, magnification] = [[0, 90, 180, 270, 33.5][roll(0, 4)], [1, 1, 2.5][roll(0, 2)]];
      builder.place(cell, {
        x,
        y,
        rotation,
        magnification,
        mirror: roll(0, 1) === 1,
        ...(roll(0, 1) && { array }),
      });
    }
    cells.push(builder.build());
  }
  return libraryOf(cells.slice(-1), 1 / steps);
}

/** The cells and layers whose counts, boxes or areas differ by more than a step of the grid explains. */
export function differences(first: Library, second: Library): string[] {
  const step = first.databaseUnit;
  return [...first.cells.values()].flatMap((cell) => {
    const other = second.cells.get(cell.name)!;
    return [...new Set([...layerSummaries(cell).keys(), ...layerSummaries(other).keys()])].flatMap((key) => {
      const [a, b] = [cell, other].map((one) => {
        const { shapes = 0, texts = 0, box } = layerSummaries(one).get(key) ?? {};
        const own = one.layers.get(key);
        const words = own?.labels.map(({ text, x, y }) => [text, x, y]);
        const area = own ? areaOf(own.polygons) : 0;
        return { exact: JSON.stringify([shapes, texts, words]), area, box: Object.values(box ?? {}) };
      });
      // OASIS has no round ends, so those paths become polygons on the grid.
      const slack =
        cell.layers.has(key) && wiresOf(cell.layers.get(key)!).some(({ round }) => round) ? 1e-3 : 1e-12;
      const same =
        a.exact === b.exact &&
        Math.abs(a.area - b.area) <= slack * a.area &&
        a.box.every((edge, i) => Math.abs(edge - b.box[i]) <= step);
      return same ? [] : [`${cell.name} ${key}`];
    });
  });
}

/** The start of an OASIS file on a 1 nm grid, for records that a test writes by hand. */
export const startOasis = (): ByteWriter =>
  new ByteWriter()
    .put(encodeText("%SEMI-OASIS\r\n"))
    .byte(1)
    .text("1.0")
    .unsigned(0)
    .unsigned(1000)
    .put(new Uint8Array(13));

export const endOasis = (file: ByteWriter): Uint8Array =>
  file.byte(2).unsigned(252).put(new Uint8Array(253)).finish();

export const hasKlayout = spawnSync("klayout", ["-v"]).status === 0;

/** Runs a Python script of KLayout's in a folder of these files. Returns what it prints, and the files then there. */
export function runKlayout(
  script: string,
  files: Record<string, Uint8Array>,
): { output: string; files: Record<string, Uint8Array> } {
  const cwd = mkdtempSync(join(tmpdir(), "etalon-klayout-"));
  try {
    for (const [name, bytes] of Object.entries({ ...files, "script.py": script }))
      writeFileSync(join(cwd, name), bytes);
    const { status, stdout, stderr } = spawnSync("klayout", ["-b", "-r", "script.py"], {
      cwd,
      encoding: "utf8",
    });
    if (status !== 0) throw new Error(`KLayout failed: ${stderr}`);
    const names = readdirSync(cwd).filter((name) => name !== "script.py");
    return {
      output: stdout,
      files: Object.fromEntries(names.map((name) => [name, readFileSync(join(cwd, name))])),
    };
  } finally {
    rmSync(cwd, { recursive: true });
  }
}
