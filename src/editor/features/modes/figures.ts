import type { Figure, ModesResult } from "../../../analyses/device/modes-result.ts";
import { formatNumber } from "../../../design/format-number.ts";

/** How a figure of a mode is shown: in the units that people use, which are not those of files. */
interface Shown {
  title: string;
  /** For the head of a narrow column. */
  short: string;
  unit: string;
  scale: number;
  format: (value: number) => string;
}

const fixed = (decimals: number) => (value: number) =>
  Number.isFinite(value) ? value.toFixed(decimals) : "—";
const digits = (count: number) => (value: number) => formatNumber(value, count);
const exponential = (decimals: number) => (value: number) =>
  value === 0 || !Number.isFinite(value)
    ? formatNumber(value)
    : value.toExponential(decimals).replace("e+", "e");

const SHOWN: Readonly<Record<Figure, Shown>> = {
  nEff: { title: "Effective index", short: "n_eff", unit: "", scale: 1, format: fixed(5) },
  kEff: { title: "Imaginary part of n_eff", short: "Im n_eff", unit: "", scale: 1, format: exponential(2) },
  loss: { title: "Loss", short: "Loss", unit: "dB/cm", scale: 1e4, format: digits(3) },
  nGroup: { title: "Group index", short: "n_group", unit: "", scale: 1, format: fixed(4) },
  dispersion: { title: "Dispersion", short: "D", unit: "ps/nm/km", scale: 1e18, format: digits(4) },
  thermoOptic: {
    title: "Thermo-optic coefficient",
    short: "dn/dT",
    unit: "1/K",
    scale: 1,
    format: exponential(2),
  },
  teFraction: { title: "TE fraction", short: "TE", unit: "%", scale: 100, format: fixed(1) },
  confinement: { title: "Confinement", short: "Confined", unit: "%", scale: 100, format: fixed(1) },
  area: { title: "Mode area", short: "Area", unit: "µm²", scale: 1, format: digits(4) },
  meshError: {
    title: "Mesh error in n_eff",
    short: "Mesh error",
    unit: "",
    scale: 1,
    format: exponential(0),
  },
};

export function shownAs(figure: Figure, { uniformAlong }: Pick<ModesResult, "uniformAlong"> = {}): Shown {
  const isThickness = figure === "area" && uniformAlong !== undefined;
  return isThickness
    ? { ...SHOWN.area, title: "Mode thickness", short: "Thickness", unit: "µm" }
    : SHOWN[figure];
}

export const textOf = (figure: Figure, value: number): string =>
  SHOWN[figure].format(value * SHOWN[figure].scale).replace(/^-/, "−");
