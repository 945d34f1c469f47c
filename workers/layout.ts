import { expose, transfer } from "comlink";
import { layOut, routedLibrary } from "../src/circuit/routed/lay-out.ts";
import { emptyDesign } from "../src/design/empty.ts";
import { fail } from "../src/design/problem.ts";
import type { Design, Scalar } from "../src/design/schema.ts";
import { Scope } from "../src/design/scope.ts";
import "../src/editor/engine/transfer-errors.ts";
import { type Size, fitted } from "../src/editor/features/device/viewport.ts";
import {
  type Subject,
  asShown,
  cellNames,
  checkCells,
  survey,
} from "../src/editor/features/layout/geometry/overview.ts";
import { type PaintRequest, type Painting, paint } from "../src/editor/features/layout/geometry/paint.ts";
import {
  CUT_ADVICE,
  freeEnd,
  nearestEdge,
  piecesAlong,
  portNear,
  refuseCrowds,
} from "../src/editor/features/layout/geometry/probe.ts";
import { portPairs } from "../src/editor/features/layout/geometry/pairs.ts";
import { outlinesOfBox } from "../src/editor/features/layout/geometry/screen.ts";
import {
  type Core,
  type LayoutFormat,
  type OpenedLayout,
  designOfLayout,
  importLayout,
  planImport,
  withCell,
  writeLayout,
} from "../src/formats/layout/index.ts";
import { cutSection } from "../src/layout/cut.ts";
import { layerSummaries, ownCellCount } from "../src/layout/hierarchy.ts";
import { guideLayers } from "../src/layout/imported.ts";
import type { LayerKey, Point } from "../src/layout/model.ts";
import { boxOf } from "../src/layout/polygons.ts";
import { type Layout, designLibrary, resolveLayout } from "../src/layout/resolve.ts";

let shown: Layout | undefined;
let opened: OpenedLayout;

const shownLayout = (): Layout => shown ?? fail("no-layout", "The cell has not been drawn.");
const handOver = (painting: Painting): Painting => transfer(painting, [painting.image]);

function picture(layout: Layout, size: Size): Painting {
  const view = fitted(outlinesOfBox(layout.cell.box), size, 0.88);
  return handOver(paint(layout, { view, density: 1, hidden: [] }));
}

const api = {
  check: checkCells,

  load(design: Design, subject: Subject) {
    const { layout, overview } = survey(design, subject);
    shown = layout;
    return overview;
  },
  paint: (request: PaintRequest) => shown && handOver(paint(shown, request)),
  nearestEdge: (point: Point, reach: number, hidden: LayerKey[]) =>
    shown && nearestEdge(shown, point, reach, hidden),
  portNear: (point: Point, reach: number) => portNear(shownLayout(), point, reach),
  freeEnd: () => freeEnd(shownLayout()),
  portPairs,
  pieces: (from: Point, to: Point) => piecesAlong(shownLayout(), from, to),
  section(from: Point, to: Point) {
    refuseCrowds(shownLayout(), boxOf([...from, ...to])!, CUT_ADVICE);
    return cutSection(shownLayout(), from, to);
  },
  picture: (design: Design, cell: string, size: Size) =>
    picture(asShown(resolveLayout(design, cell), design.layout_cells![cell]), size),

  /** Keeps a file that has been read, while the user decides what to take from it. */
  hold(file: OpenedLayout) {
    opened = file;
    return { cells: cellNames(file.reading.library), count: ownCellCount(file.reading.library) };
  },
  /** What a cell of that file would be in a new design. */
  describe(cellName: string, chosen: Core | null | undefined, size: Size) {
    if (cellName !== opened.cell) opened = withCell(opened, cellName);
    const { design, layout, core, fields } = planImport(
      emptyDesign(),
      opened.reading.library.cells.get(cellName)!,
      chosen,
    );
    const layers = [...layerSummaries(layout.cell)];
    const { image } = picture(asShown(layout, { type: "imported", ...fields }), size);
    const description = {
      image,
      core,
      technology: design.technology === "siepic_ebeam" ? "SiEPIC" : "Basic",
      box: layout.cell.box,
      layers: layers.map(([key, { box, shapes }]) => ({ key, shapes, isDrawn: box !== undefined })),
      ports: layout.cell.ports.length,
      guideWidth: layout.cell.ports.find(({ kind }) => kind === "optical")?.width,
      solids: layout.technology.extrusions
        .filter((solid) => guideLayers(layout.cell, { extrusions: [solid] }).length > 0)
        .map(({ material, bottom, top, layers: [layer] }) => ({ material, thickness: top - bottom, layer })),
      arePortsGuessed: fields.detect_ends === true,
      parts: opened.circuit && Object.keys(opened.circuit.design.instances).length,
      circuitError: opened.circuitErrors?.[0].message,
    };
    return transfer(description, [image]);
  },
  /** With no design, a new one. */
  take(design: Design | undefined, withCircuit: boolean, core: Core | null | undefined) {
    const { reading, name, cell, circuit } = opened;
    if (design) return { ...importLayout(design, reading, name, cell, core), problems: [] };
    const made = designOfLayout({ ...opened, circuit: withCircuit ? circuit : undefined }, undefined, core);
    const problems = (withCircuit && circuit?.report) || [];
    return { design: made, name: Object.keys(made.layout_cells!).at(-1)!, problems };
  },

  /** The mode solver is only fetched when an effective length is asked for. */
  async lengths(design: Design, wavelength: Scalar) {
    const [{ routeLengths }, { buildWithSolves }] = await Promise.all([
      import("../src/circuit/routed/lengths.ts"),
      import("../src/device/indices/solves.ts"),
      import("./solve-store.ts"),
    ]);
    const at = new Scope(design.parameters).number(wavelength, "µm", "The wavelength");
    return {
      at,
      ...(await buildWithSolves(
        () => routeLengths(design, at),
        () => undefined,
      )),
    };
  },

  write(design: Design, { cell, subcircuit }: Subject, format: LayoutFormat) {
    const routed = cell === undefined ? layOut(design, subcircuit) : undefined;
    const bytes = writeLayout(routed ? routedLibrary(routed) : designLibrary(design, [cell!]), format);
    return { bytes, problems: routed?.problems ?? [] };
  },
};

export type LayoutApi = typeof api;
expose(api);
