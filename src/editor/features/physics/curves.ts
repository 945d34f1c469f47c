/** The quantities of a sweep, as columns that can be plotted or listed. */
import type {
  ChargeResult,
  HeatResult,
  PhysicsResult,
  SolarResult,
} from "../../../analyses/physics/results.ts";
import { formatMeasure } from "../../../design/format-number.ts";
import type { ModeChange, Warming } from "../../../device/physics/figures.ts";
import { type PlotLayout, type Trace, axisTitle, seriesColour } from "../../plot/figure.ts";
import { type Drawn, faceLines } from "../../plot/section-map.ts";

export const UM_PER_CM = 1e4;

interface Series {
  id: string;
  /** In the list of curves. */
  label: string;
  /** On an axis, where it says what it is a total of. */
  title: string;
  unit: string;
  values: number[];
}

const series = (
  id: string,
  label: string,
  title: string,
  unit: string,
  values: (number | null | undefined)[],
  scale = 1,
): Series[] =>
  values.some((value) => typeof value === "number")
    ? [{ id, label, title, unit, values: values.map((value) => (value ?? NaN) * scale) }]
    : [];

export const lengthOf = ({ length }: PhysicsResult): string => formatMeasure(length, "µm", 4);

function effects(result: ChargeResult | HeatResult): Series[] {
  const points: { mode?: ModeChange; warming?: Warming }[] = result.points;
  const [modes, warmings] = [points.map(({ mode }) => mode), points.map(({ warming }) => warming)];
  const [phases, losses] = [modes.map((mode) => mode?.phase), modes.map((mode) => mode?.loss)];
  const over = lengthOf(result);
  return [
    ...series("phase", "Phase, total", `Phase over ${over}`, "rad", phases),
    ...series(
      "index",
      "Change of n_eff",
      "Δn_eff",
      "",
      modes.map((mode) => mode?.deltaIndex),
    ),
    ...series("loss", "Loss per length", "Loss", "dB/cm", losses, UM_PER_CM),
    ...series("total loss", "Loss, total", `Loss over ${over}`, "dB", losses, result.length),
    ...series(
      "core",
      "Rise of the core",
      "Mean rise of the core",
      "K",
      warmings.map((one) => one?.coreRise),
    ),
    ...series(
      "peak",
      "Peak rise",
      "Peak rise",
      "K",
      warmings.map((one) => one?.peakRise),
    ),
  ];
}

function powers(result: ChargeResult | HeatResult): Series[] {
  const values = result.points.map(({ power }) => power);
  if (result.uniform)
    return series("power", "Power per area", "Power", "W/cm²", values, UM_PER_CM ** 2 / result.uniform.width);
  return [
    ...series("power", "Power, total", `Power over ${lengthOf(result)}`, "mW", values, 1e3 * result.length),
    ...series("power per length", "Power per length", "Power", "mW/µm", values, 1e3),
  ];
}

function electrical(result: ChargeResult): Series[] {
  const { points, uniform, length } = result;
  const [currents, capacitances] = [
    points.map(({ current }) => current),
    points.map(({ capacitance }) => capacitance),
  ];
  if (uniform) {
    const perArea = UM_PER_CM ** 2 / uniform.width;
    return [
      ...series("current", "I-V, per area", "Current density", "A/cm²", currents, perArea),
      ...series("capacitance", "C-V, per area", "Capacitance", "nF/cm²", capacitances, 1e9 * perArea),
    ];
  }
  const isFaint = currents.every((current) => Math.abs(current) * length < 1e-6);
  return [
    ...series(
      "current",
      "I-V, total",
      `Current over ${lengthOf(result)}`,
      isFaint ? "A" : "mA",
      currents,
      (isFaint ? 1 : 1e3) * length,
    ),
    ...series("current per length", "I-V, per length", "Current", "A/µm", currents),
    ...series(
      "capacitance",
      "C-V, total",
      `Capacitance over ${lengthOf(result)}`,
      "fF",
      capacitances,
      1e15 * length,
    ),
    ...series("capacitance per length", "C-V, per length", "Capacitance", "fF/µm", capacitances, 1e15),
  ];
}

/** The first is what was swept. A result with no points has none. */
export function seriesOf(result: PhysicsResult): Series[] {
  if (result.type === "electrodes") return [];
  if (result.type === "heat") return [...powers(result), ...effects(result)];
  const bias = series(
    "bias",
    "Bias",
    `Bias on ${result.contact}`,
    "V",
    result.points.map((point) => point.bias),
  );
  if (result.type === "charge")
    return [...bias, ...electrical(result), ...effects(result), ...powers(result)];
  const { points, direction } = result;
  return [
    ...bias,
    ...series(
      "current",
      "Light I-V",
      "Current density",
      "mA/cm²",
      points.map(({ current }) => current),
      1e3,
    ),
    ...series(
      "power",
      "Power",
      "Power",
      "mW/cm²",
      points.map((point) => point.bias * point.current),
      1e3 * direction,
    ),
  ];
}

export const titleOf = ({ title, unit }: Series): { text: string } => axisTitle(title, unit);

const MOST_MARKED = 40;

function bestPoint({ best, direction }: SolarResult, y: Series): Trace[] {
  if (!best) return [];
  const value = 1e3 * best.current * (y.id === "power" ? direction * best.bias : 1);
  return [
    {
      name: "Most power",
      x: [best.bias],
      y: [value],
      mode: "markers",
      marker: { size: 9, symbol: "diamond", color: seriesColour(1) },
    },
  ];
}

/** A logarithmic axis shows the magnitude. Where a sweep stopped is marked. */
export function curveFigure(
  result: PhysicsResult,
  x: Series,
  y: Series,
  isLog: boolean,
  dark: boolean,
): Drawn {
  const order = [...x.values.keys()];
  if (x.id === "bias") order.sort((a, b) => x.values[a] - x.values[b]);
  // The current at 0 V is rounding error, which would stretch a logarithmic axis over empty decades.
  const floor = 1e-9 * (y.values.map(Math.abs).sort((a, b) => a - b)[1] ?? 0);
  const values = order.map((i) =>
    !isLog ? y.values[i] : Math.abs(y.values[i]) > floor ? Math.abs(y.values[i]) : NaN,
  );
  const mode = order.length > MOST_MARKED ? "lines" : "lines+markers";
  const stop = "stopped" in result && x.id === "bias" ? result.stopped?.bias : undefined;
  const isFolded = isLog && y.values.some((value) => value < -floor);
  const layout: PlotLayout = {
    xaxis: { title: titleOf(x) },
    yaxis: {
      title: titleOf(isFolded ? { ...y, title: `|${y.title}|` } : y),
      type: isLog ? "log" : "linear",
      automargin: true,
    },
    margin: { t: 24 },
    showlegend: false,
  };
  if (stop !== undefined) {
    layout.shapes = faceLines([stop], dark);
    layout.annotations = [
      { x: stop, y: 0.5, yref: "paper", xanchor: "right", textangle: -90, showarrow: false, text: "stopped" },
    ];
  }
  const curve: Trace = {
    name: y.label,
    x: order.map((i) => x.values[i]),
    y: values,
    mode,
    marker: { size: 5 },
  };
  return { data: [curve, ...(result.type === "solar_cell" ? bestPoint(result, y) : [])], layout };
}

const WATCHED = { phase: "Phase", core: "Rise of the core", peak: "Peak rise" };

export function stepFigure({ of, time, share }: NonNullable<HeatResult["step"]>): Drawn {
  const shown = [...time.keys()].filter((i) => time[i] > 0);
  return {
    data: [{ x: shown.map((i) => 1e6 * time[i]), y: shown.map((i) => 100 * share[i]) }],
    layout: {
      xaxis: { title: axisTitle("Time after the power is switched on", "µs"), type: "log", dtick: 1 },
      yaxis: { title: axisTitle(WATCHED[of], "% of final"), tickvals: [0, 10, 50, 90, 100] },
      margin: { t: 24 },
    },
  };
}

export function efficiencyFigure(efficiency: NonNullable<SolarResult["quantumEfficiency"]>): Drawn {
  const x = efficiency.wavelength.map((wavelength) => 1e3 * wavelength);
  const curves = {
    External: efficiency.external,
    Internal: efficiency.internal,
    Reflected: efficiency.reflected,
  };
  const mode = x.length > 1 ? "lines" : "markers";
  return {
    data: Object.entries(curves).map(([name, shares]) => ({
      name,
      x,
      y: shares.map((share) => 100 * (share ?? NaN)),
      mode,
    })),
    layout: {
      xaxis: { title: axisTitle("Wavelength", "nm") },
      yaxis: { title: axisTitle("Share of photons", "%"), rangemode: "tozero" },
    },
  };
}
