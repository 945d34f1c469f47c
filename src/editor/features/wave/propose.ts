/** Sensible first settings for the solve of a cell. It draws the layout, so it belongs in a worker. */
import { draftOf } from "../../../analyses/wave/estimate.ts";
import { formatNumber } from "../../../design/format-number.ts";
import { DesignError } from "../../../design/problem.ts";
import { freeName, own } from "../../../design/names.ts";
import type { Design, Slider } from "../../../design/schema.ts";
import { aimBeam } from "../../../device/wave/plane/aim.ts";
import { readFrame } from "../../../device/wave/plane/frame.ts";
import { buildModel } from "../../../device/wave/plane/model.ts";
import { facingOf } from "../../../device/wave/ports.ts";
import type { Axis, Wave2dSettings } from "../../../device/wave/settings.ts";
import { type Layout, resolveLayout } from "../../../layout/resolve.ts";
import { resolveTechnology } from "../../../layout/technology.ts";
import { clamp } from "../../../numerics/real.ts";
import { previewOf } from "./inspect.ts";
import type { SolveSettings } from "./model.ts";

interface Proposal {
  settings: SolveSettings;
  /** New parameters of the design that the settings use, each with its slider. */
  parameters: { name: string; value: number; slider: Slider }[];
  /** The port specs whose guide ends are to be the ports of an imported cell that has none. */
  detectPorts?: string[];
  /** What was chosen for the user, who might not expect it. */
  note?: string;
}

/** A standard single-mode fibre at 1550 nm, at the usual tilt, this far above the chip. In µm and degrees. */
const FIBRE = { waistRadius: 5.2, tilt: 10, height: 0.3 };

const tenths = (value: number): number => Math.round(10 * value) / 10;

/** A cell that sends a fibre less than this is no grating. */
const LEAST_COUPLING = 0.02;
/** In seconds, for the one solve that aims the fibre. */
const LONGEST_AIM = 3;

/** Where the cell sends the light of its guide, unless that is nowhere or takes long to find. */
function aimAt(
  design: Design,
  settings: Wave2dSettings,
  z: number,
): { at: number; tilt: number; wavelength: number } | undefined {
  try {
    const frame = readFrame(design, { ...settings, monitors: { waist: { normal: "z", at: z } } }, "fields");
    const draft = draftOf(frame);
    const { refusal, seconds, solves } = draft.estimate;
    if (refusal || seconds / solves > LONGEST_AIM) return undefined;
    const aim = aimBeam(buildModel(frame, draft), FIBRE);
    return aim.coupling >= LEAST_COUPLING ? { ...aim, wavelength: frame.request.fieldWavelength } : undefined;
  } catch (caught) {
    // The solve itself will report the fault.
    if (caught instanceof DesignError) return undefined;
    throw caught;
  }
}

/** A cell with one port takes its light from above. The fibre's place is a parameter, so that it can be swept. */
function withFibre(design: Design, { cell, technology }: Layout, settings: Wave2dSettings): Proposal {
  const ports = cell.ports.filter(({ kind }) => kind === "optical");
  const facing = ports.length === 1 ? facingOf(ports[0]) : undefined;
  if (!facing || !cell.box) return { settings, parameters: [] };
  const axis = facing[1] as "x" | "y";
  const { left, right, bottom, top } = cell.box;
  const [min, max] = (axis === "x" ? [left, right] : [bottom, top]).map(tenths);
  const name = freeName("fiber_position", (one) => own(design.parameters, one) !== undefined);
  const tops = technology.extrusions.filter(({ layers }) => layers.length > 0).map((solid) => solid.top);
  const z = tenths(Math.min(...tops.filter((height) => height > 0), 1) + FIBRE.height);
  const aim = aimAt(design, settings, z);
  const fiber = {
    type: "beam" as const,
    [axis]: name,
    z,
    angle: aim?.tilt ?? (facing.startsWith("-") ? FIBRE.tilt : -FIBRE.tilt),
    waist_radius: FIBRE.waistRadius,
  };
  const port = freeName("fiber", (one) => one === ports[0].name);
  return {
    settings: { ...settings, ports: { [port]: fiber } },
    parameters: [
      {
        name,
        value: tenths(clamp(aim?.at ?? (min + max) / 2, min, max)),
        slider: { min, max: Math.max(max, min + 1), step: 0.1 },
      },
    ],
    note:
      aim &&
      `The fibre is aimed where the cell sends ${formatNumber(1e3 * aim.wavelength)} nm: ${Math.abs(aim.tilt)}° from the vertical, in the cladding.`,
  };
}

/** Each mirror halves the grid. The solver refuses those that the device lacks. */
function withMirrors(design: Design, settings: SolveSettings, axes: Axis[]): SolveSettings {
  return axes.reduce((sound, axis) => {
    const tried = { ...sound, mirrors: [...(sound.mirrors ?? []), axis] };
    try {
      previewOf(design, tried, "fields");
      return tried;
    } catch (caught) {
      if (caught instanceof DesignError) return sound;
      throw caught;
    }
  }, settings);
}

function proposeFor(design: Design, settings: SolveSettings & { cell: string }): Proposal {
  const layout = resolveLayout(design, settings.cell);
  if (settings.type === "wave_2d")
    return settings.view === "side" ? withFibre(design, layout, settings) : { settings, parameters: [] };
  const runsAlongY = layout.cell.ports.every((port) => facingOf(port)?.endsWith("y"));
  return { settings: withMirrors(design, settings, [runsAlongY ? "x" : "y", "z"]), parameters: [] };
}

/** Most files mark no ports, so the first port spec whose guides end in the cell gives them. */
export function propose(design: Design, settings: SolveSettings & { cell: string }): Proposal {
  const definition = own(design.layout_cells, settings.cell);
  const hasPorts = (one: Design): boolean =>
    resolveLayout(one, settings.cell).cell.ports.some(({ kind }) => kind === "optical");
  if (definition?.type !== "imported" || definition.detect_ports || hasPorts(design))
    return proposeFor(design, settings);
  for (const spec of resolveTechnology(design).portSpecs.keys()) {
    const cell = { ...definition, detect_ports: [spec] };
    const tried = { ...design, layout_cells: { ...design.layout_cells, [settings.cell]: cell } };
    if (hasPorts(tried)) return { ...proposeFor(tried, settings), detectPorts: [spec] };
  }
  return proposeFor(design, settings);
}
