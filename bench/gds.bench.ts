// Reading GDSII files of 20 MB, beside KLayout.
//
// Each file is made here from a seed, and holds one kind of element, as each kind costs differently. Both
// programs read it from memory or the page cache into a hierarchy with its bounding boxes: for KLayout that is
// Layout.read and the top cell's box, in its batch mode. The figure is the median CPU time of five reads, with
// Node's garbage collection counted and neither program's start. The target is at most 3 times KLayout's.
import { readLayout, writeLayout } from "../src/formats/layout/files.ts";
import { dice, hasKlayout, runKlayout } from "../src/formats/layout/libraries.fixture.ts";
import { CellBuilder } from "../src/layout/builder.ts";
import { libraryOf } from "../src/layout/hierarchy.ts";
import { rectangle } from "../src/layout/polygons.ts";
import { cpuMilliseconds, printTable } from "./measure.ts";

const READS = 5;

const SCRIPT = `
import pya, time
times = []
for _ in range(${READS}):
    layout = pya.Layout(False)
    start = time.process_time()
    layout.read("chip.gds")
    layout.top_cell().bbox()
    times.append(1e3 * (time.process_time() - start))
print(sorted(times)[${READS >> 1}])
`;

const roll = dice(8);
const place = (): number => roll(0, 5e6) / 1e3;
const layer = (): string => `${roll(1, 4)}/0`;

function arc(x: number, y: number, corners: number): number[] {
  return Array.from({ length: corners }, (_, i) => {
    const [radius, step] = i < corners / 2 ? [10.25, i] : [9.75, corners - 1 - i];
    return [x + radius * Math.cos((3 * step) / corners), y + radius * Math.sin((3 * step) / corners)];
  }).flat();
}

const parts = Array.from({ length: 50 }, (_, i) =>
  new CellBuilder(`part_${i}`).polygon("1/0", arc(0, 0, 40)).build(),
);

const KINDS: [name: string, count: number, add: (top: CellBuilder, x: number, y: number) => unknown][] = [
  [
    "rectangles",
    312_500,
    (top, x, y) => top.polygon(layer(), rectangle({ left: x, bottom: y, right: x + 2, top: y + 1 })),
  ],
  ["polygons of 20 corners", 104_200, (top, x, y) => top.polygon(layer(), arc(x, y, 20))],
  ["polygons of 200 corners", 12_260, (top, x, y) => top.polygon(layer(), arc(x, y, 200))],
  [
    "paths of 4 points",
    285_700,
    (top, x, y) => {
      const points = Float64Array.of(x, y, x + 9, y, x + 9, y + 7, x + 20, y + 7);
      top.wire(layer(), { points, width: 0.5, extensions: [0, 0], round: false });
    },
  ],
  ["references", 444_000, (top, x, y) => top.place(parts[roll(0, 49)], { x, y, rotation: 90 * roll(0, 3) })],
];

if (!hasKlayout) console.log("Skipped the peer: KLayout is not installed.");
const rows: string[][] = [];
for (const [name, count, add] of KINDS) {
  const bytes = ((): Uint8Array => {
    const top = new CellBuilder("top");
    for (let i = 0; i < count; i++) add(top, place(), place());
    return writeLayout(libraryOf([top.build()], 0.001), "gds");
  })();
  const times: number[] = [];
  for (let i = 0; i < READS; i++) times.push(await cpuMilliseconds(() => readLayout(bytes, "chip.gds")));
  const own = times.toSorted((a, b) => a - b)[READS >> 1];
  const peer = hasKlayout ? Number(runKlayout(SCRIPT, { "chip.gds": bytes }).output) : undefined;
  const compared = peer === undefined ? ["", ""] : [peer.toFixed(0), (own / peer).toFixed(2)];
  const size = (bytes.length / 1e6).toFixed(1);
  rows.push([
    `${count.toLocaleString("en-US")} ${name}`,
    size,
    times[0].toFixed(0),
    own.toFixed(0),
    ...compared,
  ]);
}
printTable(["File", "MB", "First read, ms", "Etalon, ms", "KLayout, ms", "Ratio"], rows);
