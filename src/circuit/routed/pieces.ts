import type { CellSettings } from "../../design/layout-schema.ts";
import { own } from "../../design/names.ts";
import { quote } from "../../design/problem.ts";
import type { InstanceLayout } from "../../design/route-schema.ts";
import type { Design } from "../../design/schema.ts";
import { Scope } from "../../design/scope.ts";
import { BoundedMap } from "../../device/indices/solves.ts";
import { PARAMETRIC_CELLS, drawParametric } from "../../layout/cells/index.ts";
import { drawnPath } from "../../layout/drawn-path.ts";
import { Figures } from "../../layout/figures.ts";
import { layerSummaries } from "../../layout/hierarchy.ts";
import type { Box, Cell, Port } from "../../layout/model.ts";
import type { Piece, Rules } from "../../layout/netlist/netlist.ts";
import type { Path } from "../../layout/path.ts";
import { boxOf, outlinesOf } from "../../layout/polygons.ts";
import { CellResolver } from "../../layout/resolve.ts";
import { boxObstacle } from "../../layout/route/obstacles.ts";
import { findLayer, findPortSpec, valuesOf } from "../../layout/technology.ts";
import { joinBoxes } from "../../layout/transform.ts";
import type { Part } from "../flatten.ts";
import { isGuide } from "./guides.ts";
import { figureOf, naturalCellOf } from "./natural-cells.ts";
import { OUTLINE_LAYER, PAD_SIZE, crossingCell, outlineCell, padCell, withMetal } from "./own-cells.ts";

/** With the centre line from P0 to P1, where the cell has one. */
export type PartPiece = Piece & { path?: Path };

const USUAL_METALS = ["METAL", "M2_router"];
const MOST_METAL_SHAPES = 16;

/** A slider or a sweep lays the circuit out again and again, and leaves most cells as they were. */
const recent = new BoundedMap<Cell>(100);

/** Draws the cells of a design's parts. Each is drawn once. */
export class Pieces {
  readonly rules: Rules;
  private readonly resolver: CellResolver;
  private readonly scope: Scope;
  private readonly cells = new Map<string, Cell>();
  private readonly paths = new Map<Cell, ReturnType<typeof drawParametric>["guides"]>();

  /** Throws a `DesignError` for a fault in the technology or the routing's defaults. */
  constructor(private readonly design: Design) {
    this.scope = new Scope(design.parameters);
    this.resolver = new CellResolver(design, this.scope);
    const { technology } = this.resolver;
    const { port_spec, radius, spacing = 5, metal_width = 4, metal_layer } = design.routing ?? {};
    const figures = new Figures(this.scope, "The routing");
    const metal = metal_layer ?? USUAL_METALS.find((name) => technology.layers.has(name));
    this.rules = {
      technology,
      spec: findPortSpec(technology, port_spec, figures.subject),
      radius: radius === undefined ? undefined : figures.length(radius, "radius", 0.5),
      spacing: figures.length(spacing, "spacing", 1),
      metalLayer: metal === undefined ? undefined : findLayer(technology, metal, figures.subject),
      metalWidth: figures.size(metal_width, "metal_width"),
    };
  }

  private once(key: unknown, draw: () => Cell): Cell {
    const text = JSON.stringify(key);
    if (!this.cells.has(text)) this.cells.set(text, draw());
    return this.cells.get(text)!;
  }

  /** A part takes up the box of its cores, as claddings may overlap. */
  private pieceOf(cell: Cell, kind: Piece["kind"], ports = cell.ports): Piece {
    const layers = layerSummaries(cell);
    const cores = cell.ports
      .filter((port) => port.kind === "optical")
      .map(({ layer }) => layers.get(layer ?? "")?.box ?? cell.box);
    const core =
      kind === "outline"
        ? layers.get(OUTLINE_LAYER)?.box
        : cores.reduce<Box | undefined>(joinBoxes, undefined);
    const metalLayer = this.rules.metalLayer ?? "";
    const [all, drawn] = [layers.get(metalLayer), cell.layers.get(metalLayer)?.polygons];
    const isSimple =
      all && drawn && all.shapes <= MOST_METAL_SHAPES && all.shapes === drawn.starts.length - 1;
    const metal = isSimple ? Array.from(outlinesOf(drawn), (outline) => boxOf(outline)) : [all?.box];
    const obstaclesOf = (boxes: (Box | undefined)[]): Piece["metal"] =>
      boxes.flatMap((box) => (box ? boxObstacle("", box) : []));
    return { cell, kind, ports, obstacles: obstaclesOf([core]), metal: obstaclesOf(metal) };
  }

  outline(part: Pick<Part, "component">, length?: number): Piece {
    const { name, ports } = part.component;
    return this.pieceOf(
      this.once([name, ports, length], () => outlineCell({ name, ports }, this.rules, length)),
      "outline",
    );
  }

  private named(name: string, settings: CellSettings, figures: Figures): Cell {
    if (name === "pad" && !own(this.design.layout_cells, name)) {
      const { size = PAD_SIZE, ...others } = settings;
      if (Object.keys(others).length > 0 || Array.isArray(size))
        return figures.fail("a pad takes one setting, its size.");
      const side = figures.size(size, "size");
      return this.once([name, side], () => padCell(side, this.rules));
    }
    const takesSpec = PARAMETRIC_CELLS.has(name) && !own(this.design.layout_cells, name);
    const all = takesSpec ? { port_spec: this.rules.spec.name, ...settings } : settings;
    const draw = (): Cell => this.resolver.cell(name, all, figures.subject, figures.scope);
    if (!takesSpec || Object.values(settings).some((value) => typeof value !== "number")) return draw();
    return this.once([name, settings], () => {
      const key = JSON.stringify([name, settings, this.rules.spec, [...this.rules.technology.layers]]);
      return recent.get(key) ?? recent.set(key, draw()).get(key)!;
    });
  }

  extra(name: string, settings: CellSettings, figures: Figures): Piece {
    return this.pieceOf(this.named(name, settings, figures), "extra");
  }

  /** The guides of a parametric cell, or the paths of a drawn one that have a port at each end. */
  private guidesOf(
    name: string,
    settings: CellSettings,
    figures: Figures,
  ): { from: string; to: string; path: Path }[] {
    const { technology, spec } = this.rules;
    const definition = own(this.design.layout_cells, name);
    if (definition?.type === "parametric")
      return drawParametric(
        definition.cell,
        definition.settings ?? {},
        technology,
        this.scope,
        figures.subject,
      ).guides;
    if (!definition) {
      return PARAMETRIC_CELLS.has(name)
        ? drawParametric(
            name,
            { port_spec: spec.name, ...settings },
            technology,
            figures.scope,
            figures.subject,
          ).guides
        : [];
    }
    if (definition.type !== "drawn") return [];
    const passed = valuesOf(settings as Record<string, number | string>, figures);
    const inner = new Figures(new Scope(definition.parameters ?? {}, this.scope, passed), figures.subject);
    return (definition.shapes ?? []).flatMap((shape) => {
      if (shape.type !== "path" || !shape.ports?.[0] || !shape.ports[1]) return [];
      const width = shape.width ?? findPortSpec(technology, shape.port_spec, inner.subject).profiles[0].width;
      return {
        from: shape.ports[0],
        to: shape.ports[1],
        path: drawnPath(shape, inner.length(width, "width"), inner),
      };
    });
  }

  /** Throws a `DesignError` that starts with the subject of `figures`. */
  ofPart(part: Part, layout: InstanceLayout, figures: Figures): PartPiece {
    const { component } = part;
    const natural = layout.cell === undefined ? naturalCellOf(part, this.design) : undefined;
    const name = layout.cell ?? natural?.cell;
    if (name === undefined) {
      if (layout.settings) figures.fail("it has no cell to take these settings. Name one.");
      if (component.name === "crossing")
        return this.pieceOf(
          this.once("crossing", () => crossingCell(this.rules)),
          "cell",
        );
      return this.outline(part, isGuide(component) ? figureOf(part, "length") : undefined);
    }
    const settings = { ...natural?.settings, ...layout.settings };
    const bare = this.named(name, settings, figures);
    const { metal } = natural ?? {};
    const cell = metal ? this.once([metal, bare.ports], () => withMetal(bare, metal, this.rules)) : bare;
    const names = natural?.ports
      ? { ...natural.ports, ...layout.ports }
      : pairPorts(component.ports, cell, layout.ports, figures);
    const piece = { ...this.pieceOf(cell, "cell", renamedPorts(cell, names)), rest: natural?.rest };
    if (!isGuide(component) && component.name !== "bend") return piece;
    if (!this.paths.has(bare)) this.paths.set(bare, this.guidesOf(name, settings, figures));
    const ends = [names.P0, names.P1];
    return {
      ...piece,
      path: this.paths.get(bare)!.find(({ from, to }) => ends.includes(from) && ends.includes(to))?.path,
    };
  }
}

/** For each port of a component, that of its cell: as given, by name, or else in order if no name is shared. */
export function pairPorts(
  ports: readonly Pick<Port, "name" | "kind">[],
  cell: Cell,
  given: Record<string, string> = {},
  figures: Figures,
): Record<string, string> {
  const has = (name: string): boolean => cell.ports.some((port) => port.name === name);
  const known = `Its cell has ${cell.ports.map(({ name }) => name).join(", ") || "no ports"}.`;
  for (const [port, name] of Object.entries(given)) {
    if (!ports.some((other) => other.name === port))
      figures.fail(`the part has no port ${quote(port)}.`, undefined, "unknown-port");
    if (!has(name)) figures.fail(`there is no port ${quote(name)}. ${known}`, undefined, "unknown-port");
  }
  const [ours, theirs] = [ports, cell.ports].map((all) =>
    all.filter(({ kind }) => kind === "optical").map(({ name }) => name),
  );
  const inOrder = Object.keys(given).length === 0 && ours.length === theirs.length && !ours.some(has);
  return Object.fromEntries(
    ports.flatMap(({ name, kind }) => {
      const paired = own(given, name) ?? (inOrder && kind === "optical" ? theirs[ours.indexOf(name)] : name);
      const isFree = own(given, name) !== undefined || !Object.values(given).includes(name);
      if (has(paired) && isFree) return [[name, paired]];
      // A port that is left out of a list has no place on purpose, as a fibre has none.
      if (kind === "electrical" || Object.keys(given).length > 0) return [];
      return figures.fail(
        `nothing stands for port ${quote(name)}. ${known} Pair them under the "ports" of its layout.`,
        undefined,
        "unknown-port",
      );
    }),
  );
}

/** Terminals that the component does not know of keep their names. */
export function renamedPorts({ ports }: Cell, names: Record<string, string>): Port[] {
  const paired = Object.entries(names).flatMap(([name, original]) => {
    const port = ports.find((candidate) => candidate.name === original);
    return port ? [{ ...port, name }] : [];
  });
  const taken = new Set(Object.entries(names).flat());
  return [...paired, ...ports.filter(({ name, kind }) => kind === "electrical" && !taken.has(name))];
}
