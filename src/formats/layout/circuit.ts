// The circuit that a SiEPIC layout draws: its components are cells with pins, and pins that meet are joined.
import { LIMITS } from "../../design/limits.ts";
import { type PortReference, freeName } from "../../design/names.ts";
import { type Problem, note, quote, warning } from "../../design/problem.ts";
import { walk } from "../../layout/flatten.ts";
import { findCell, layerSummaries } from "../../layout/hierarchy.ts";
import { type Cell, type Library, type Point, type Port, copiesOf } from "../../layout/model.ts";
import { matePorts } from "../../layout/ports.ts";
import { type Matrix, apply, transformPort } from "../../layout/transform.ts";
import type { InputFile } from "../file.ts";
import { type NetlistImport, importSource } from "../netlist/index.ts";
import { listed } from "../netlist/report.ts";
import { tidy } from "../../numerics/real.ts";
import {
  type SourceCircuit,
  type SourceLink,
  type SourcePart,
  Table,
  checkCount,
  inFile,
} from "../netlist/source.ts";
import { statementsOf } from "../netlist/spice-lines.ts";
import { DRAWING_KEYS } from "../netlist/spice.ts";
import { bareGuides } from "./bare-guides.ts";
import { DEVICE_LAYER, pinsOf } from "./port-marks.ts";

const FIBRE_LAYER = "81/0";
const TEXT_LAYER = "10/0";
const MOST_LABELS = 10_000;

const deviceText = (cell: Cell, pattern: RegExp): string | undefined =>
  cell.layers
    .get(DEVICE_LAYER)
    ?.labels.map(({ text }) => pattern.exec(text)?.[1].trim())
    .find(Boolean);

const modelOf = (cell: Cell): string | undefined =>
  deviceText(cell, /^(?:Lumerical_INTERCONNECT_)?component=(.*)/i);

/** Tells components from the cells that only group them. */
class Components {
  private readonly counts = new Map<Cell, number>();
  private readonly leaves = new Set<Cell>();

  /** A cell that names its model is a component. So is one with pins and an outline, if it holds no others. */
  countIn(cell: Cell, isTop = false): number {
    const known = this.counts.get(cell);
    if (known !== undefined) return known;
    const inside = cell.references.reduce((sum, one) => sum + copiesOf(one) * this.countIn(one.cell), 0);
    const isMarked = !isTop && cell.layers.has(DEVICE_LAYER) && pinsOf(cell).length > 0;
    if (isMarked && (inside === 0 || modelOf(cell))) this.leaves.add(cell);
    return this.counts.set(cell, this.leaves.has(cell) ? 1 : inside).get(cell)!;
  }

  isOne = (cell: Cell): boolean => this.leaves.has(cell);
}

interface Placed {
  name: string;
  part: SourcePart;
  pins: Port[];
  /** Whether its first pin is a fibre, which the layout does not mark. */
  hasFibre: boolean;
}

function componentOf(cell: Cell, matrix: Matrix, index: number): Placed {
  const component = modelOf(cell) ?? cell.name.replace(/\$\d+$/, "");
  const text = deviceText(cell, /^Spice_param:(.*)/is)?.replaceAll("\n", " ") ?? "";
  const { values } = inFile(cell.name, () => statementsOf(`part ${text}`))[0];
  const hasFibre = layerSummaries(cell).has(FIBRE_LAYER) || /^(ebeam_)?gc_/i.test(component);
  const pins = cell.ports.map((port) => transformPort(port, matrix));
  const settings = new Table([...values].filter(([key]) => !DRAWING_KEYS.test(key)));
  const part = { component, settings, pins: pins.length + Number(hasFibre) };
  return { name: `${component.replace(/\s/g, "_").slice(0, 150)}_${index}`, part, pins, hasFibre };
}

const endOf = ({ name, hasFibre }: Placed, pin: number): PortReference => ({
  instance: name,
  port: `pin${pin + 1 + Number(hasFibre)}`,
});

/** Where each device under test is lit: the labels "opt_in_TE_1550_device_NAME". */
function lightLabels(top: Cell): { text: string; at: Point }[] {
  const labels: { text: string; at: Point }[] = [];
  const texts = (cell: Cell): number => layerSummaries(cell).get(TEXT_LAYER)?.texts ?? 0;
  if (texts(top) > LIMITS.parts) return labels;
  const gather = (cell: Cell, matrix: Matrix): void => {
    for (const { text, x, y } of cell.layers.get(TEXT_LAYER)?.labels ?? []) {
      if (text.startsWith("opt_in") && labels.length < MOST_LABELS)
        labels.push({ text, at: apply(matrix, x, y) });
    }
  };
  walk(top, gather, undefined, (cell) => texts(cell) > 0);
  return labels;
}

/** The sets of parts that are joined to each other. */
function circuitsOf(placed: Placed[], links: SourceLink[]): Placed[][] {
  const neighbours = new Map<string, string[]>(placed.map(({ name }) => [name, []]));
  for (const { from, to } of links) {
    neighbours.get(from.instance)!.push(to.instance);
    neighbours.get(to.instance)!.push(from.instance);
  }
  const left = new Map(placed.map((one) => [one.name, one]));
  const circuits: Placed[][] = [];
  for (const start of left.keys()) {
    const names = new Set([start]);
    for (const name of names) for (const next of neighbours.get(name)!) names.add(next);
    circuits.push([...names].map((name) => left.get(name)!));
    for (const name of names) left.delete(name);
  }
  return circuits;
}

/** How far from a grating's pin its label may lie, in µm. */
const LABEL_REACH = 50;

/** Named as SiEPIC-Tools names them: the laser is at the label, and detectors count from the top. */
function fibrePorts(
  top: Cell,
  placed: Placed[],
  links: SourceLink[],
): { ports: SourceCircuit["ports"]; label?: string } {
  const labels = lightLabels(top);
  const circuits = circuitsOf(placed, links)
    .map((parts) => parts.filter(({ hasFibre }) => hasFibre).sort((a, b) => b.pins[0].y - a.pins[0].y))
    .filter(({ length }) => length > 0);
  const ports = new Map<string, PortReference>();
  let first: string | undefined;
  for (const fibres of circuits) {
    let lit: { fibre: Placed; text: string } | undefined;
    let nearest = LABEL_REACH;
    for (const fibre of fibres) {
      for (const { text, at } of labels) {
        const distance = Math.hypot(at[0] - fibre.pins[0].x, at[1] - fibre.pins[0].y);
        if (distance < nearest) [lit, nearest] = [{ fibre, text }, distance];
      }
    }
    first ??= lit?.text;
    const device =
      circuits.length > 1 ? lit?.text.split("_").slice(5).join("_").replace(/\W/g, "_").slice(0, 150) : "";
    let detectors = 0;
    for (const fibre of fibres) {
      const role = fibre === lit?.fibre ? "laser" : `detector${++detectors}`;
      const wanted = lit ? `${device || fibre.name.replace(/_\d+$/, "")}_${role}` : `${fibre.name}_fibre`;
      ports.set(
        freeName(wanted, (name) => ports.has(name)),
        { instance: fibre.name, port: "pin1" },
      );
    }
  }
  return { ports: Array.from(ports, ([name, at]) => ({ name, at })), label: first };
}

const placeOf = ({ x, y }: Port): string => `(${[x, y].map((value) => Number(value.toFixed(3))).join(", ")})`;

function join(top: Cell, placed: Placed[], components: Components, notes: Problem[]): SourceLink[] {
  const ends = placed.flatMap((one) => one.pins.map((pin, i) => ({ pin, at: endOf(one, i) })));
  const mates = matePorts(ends.map(({ pin }) => pin));
  const links = ends.flatMap(({ at }, i): SourceLink[] =>
    mates[i] > i ? [{ from: at, to: ends[mates[i]].at }] : [],
  );
  const open = ends.filter((_, i) => mates[i] < 0);
  const guides = bareGuides(
    top,
    open.map(({ pin }) => pin),
    components.isOne,
  );
  for (const { from, to, length } of guides) {
    const component = "ebeam_wg_integral_1550";
    const settings = Table.of({ wg_length: tidy(length / 1e6), wg_width: tidy(open[from].pin.width / 1e6) });
    const guide = {
      name: `${component}_${placed.length}`,
      part: { component, settings, pins: 2 },
      pins: [],
      hasFibre: false,
    };
    placed.push(guide);
    links.push({ from: open[from].at, to: endOf(guide, 0) }, { from: endOf(guide, 1), to: open[to].at });
  }
  if (guides.length > 0) {
    notes.push(
      note(
        "bare-guide",
        "Guides that have no pins were found by their shapes. Each length is area over width.",
      ),
    );
  }
  const joined = new Set(guides.flatMap(({ from, to }) => [from, to]));
  const loose = open
    .filter((_, i) => !joined.has(i))
    .map(({ pin, at }) => `${quote(at.instance)} at ${placeOf(pin)}`);
  if (loose.length > 0)
    notes.push(warning("open-pin", `No pin meets and faces that of ${listed(loose)} µm.`));
  return links;
}

/**
 * The circuit of a cell, by default the largest top cell, as a netlist would give it. Undefined if the cell has
 * no SiEPIC components that are joined. `companions` may hold the S data of the kit.
 */
export function layoutCircuit(
  library: Library,
  cell: Cell | string | undefined,
  fileName: string,
  companions: readonly InputFile[] = [],
): NetlistImport | undefined {
  const top = typeof cell === "object" ? cell : findCell(library, cell);
  const components = new Components();
  const count = components.countIn(top, true);
  if (count < 2) return undefined;
  return inFile(fileName, () => {
    checkCount(count, "components");
    const placed: Placed[] = [];
    const gather = (one: Cell, matrix: Matrix): boolean => {
      if (components.isOne(one)) placed.push(componentOf(one, matrix, placed.length));
      return !components.isOne(one);
    };
    walk(top, gather, undefined, (one) => components.countIn(one) > 0);
    const notes: Problem[] = [];
    const links = join(top, placed, components, notes);
    if (links.length === 0) return undefined;
    const { ports, label = "" } = fibrePorts(top, placed, links);
    const parts = new Map(placed.map(({ name, part }) => [name, part]));
    const counts = { instances: parts.size, connections: links.length };
    const source = ports.find(({ name }) => name.endsWith("_laser"))?.name;
    return importSource(
      {
        format: "siepic-layout",
        library: "siepic",
        top: { name: top.name || "layout", file: fileName, parts, links, ports, counts },
        findCircuit: () => undefined,
        aliases: new Map(),
        analyser: source
          ? { source, detectors: [], polarisation: /^opt_in_TM/i.test(label) ? "TM" : "TE" }
          : undefined,
        notes,
      },
      companions,
    );
  });
}
