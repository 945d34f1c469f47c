// The parametric cell that each component of the library is drawn as, unless its instance names another.
import { findParameter } from "../../components/settings.ts";
import { solvedDevice } from "../../components/solved-device.ts";
import { own } from "../../design/names.ts";
import type { Design } from "../../design/schema.ts";
import type { CellSettings } from "../../design/layout-schema.ts";
import { Figures } from "../../layout/figures.ts";
import type { Piece } from "../../layout/netlist/netlist.ts";
import { quote } from "../../design/problem.ts";
import type { Part } from "../flatten.ts";

interface NaturalCell {
  cell: string;
  settings?: CellSettings;
  metal?: "heater" | "electrodes";
  /** For a port of the component, that of the cell. With this, a port that is not named has no place. */
  ports?: Record<string, string>;
  rest?: Piece["rest"];
}

export const isSet = ({ settings }: Part, name: string): boolean => (settings[name] ?? null) !== null;

/** A setting that the geometry depends on, or its default. Of a list it is the first mode's. */
export function figureOf(part: Part, name: string): number {
  const parameter = findParameter(part.component, name)!;
  const raw = [part.settings[name] ?? parameter.default].flat()[0];
  const figures = new Figures(part.scope, `The cell of ${quote(part.path[part.path.length - 1])}`);
  if (typeof raw !== "number" && typeof raw !== "string")
    return figures.fail(`${name} must be one number.`, name);
  return parameter.unit === "µm" ? figures.length(raw, name, 0) : figures.number(raw, parameter.unit, name);
}

const given = (part: Part, name: string): CellSettings =>
  isSet(part, name) ? { [name]: figureOf(part, name) } : {};
const straight = (part: Part): NaturalCell => ({
  cell: "straight",
  settings: { length: figureOf(part, "length") },
});
const modulator = (part: Part): NaturalCell => ({ ...straight(part), metal: "electrodes" });

/** Symbols number their ports downward, and cells upward. */
const rest = { mirror: true };

function ring(part: Part): NaturalCell {
  const length = figureOf(part, "length");
  const radius = isSet(part, "bend_radius") ? figureOf(part, "bend_radius") : length / (2 * Math.PI);
  const buses = part.component.ports.some(({ name }) => name === "P2") ? 2 : 1;
  return {
    cell: "ring",
    settings: { radius, coupling_length: Math.max(length / 2 - Math.PI * radius, 0), buses },
    rest,
  };
}

const NATURAL_CELLS = new Map<string, (part: Part) => NaturalCell>(
  Object.entries({
    waveguide: straight,
    thermal_phase_shifter: (part: Part): NaturalCell => ({ ...straight(part), metal: "heater" }),
    phase_modulator: modulator,
    terminated_modulator: modulator,
    bend: (part: Part) => ({
      cell: "bend",
      settings: { radius: figureOf(part, "radius"), angle: figureOf(part, "angle") },
    }),
    directional_coupler: (part: Part) => ({
      cell: "coupler",
      settings: { length: figureOf(part, "interaction_length"), ...given(part, "gap") },
      rest,
    }),
    coupler: () => ({ cell: "coupler", rest }),
    y_splitter: () => ({ cell: "y_splitter", rest }),
    mmi_1x2: () => ({ cell: "mmi", rest }),
    mmi_2x2: () => ({ cell: "mmi", settings: { inputs: 2, length: 16, body_width: 3.6 }, rest }),
    grating_coupler: () => ({
      cell: "grating",
      settings: { grating_width: 12, start: 40 },
      ports: { P1: "P0" },
      rest: { rotation: 180 },
    }),
    terminator: () => ({ cell: "taper", settings: { end_width: 0.08 }, ports: { P0: "P0" } }),
    ring,
  }),
);

/** A solved device is the cell that was solved. A port that the cell lacks, such as a fibre's, has no place. */
function solvedCell({ component, settings }: Part, design: Design): NaturalCell | undefined {
  const analysis =
    typeof settings.analysis === "string" ? own(design.analyses, settings.analysis) : undefined;
  const cell = analysis && (analysis.cell ?? Object.keys(design.layout_cells ?? {}).at(0));
  if (typeof cell !== "string" || !own(design.layout_cells, cell)) return undefined;
  return { cell, ports: Object.fromEntries(component.ports.map(({ name }) => [name, name])) };
}

export const naturalCellOf = (part: Part, design: Design): NaturalCell | undefined =>
  part.component.name === solvedDevice.name
    ? solvedCell(part, design)
    : NATURAL_CELLS.get(part.component.name)?.(part);

/** Sources, and parts with no optical port, stand beside the chip. */
export const isOffChip = ({ component }: Part): boolean =>
  component.category === "Sources" || component.ports.every(({ kind }) => kind === "electrical");
