import { formatNumber } from "../../design/format-number.ts";
import { LIMITS, formatCount } from "../../design/limits.ts";
import { MEASUREMENT_LIMITS } from "../../design/measurement-schema.ts";
import { freeName } from "../../design/names.ts";
import { type Problem, note, quote, warning } from "../../design/problem.ts";
import { extent, quantile } from "../../numerics/order.ts";
import {
  AXIS_UNITS,
  type AxisUnit,
  type LevelUnit,
  axisQuantityOf,
  axisUnitOf,
  levelUnitOf,
  namesLoss,
  namesOtherQuantity,
} from "./titles.ts";
import {
  AMBIGUOUS,
  type Channel,
  type MeasurementReading,
  type ReadingChoices,
  type Series,
  refuse,
} from "./types.ts";

/** Wavelengths in µm: those that a stated unit may give, and those from which a unit may be inferred. */
const OPTICAL = { low: 0.1, high: 100 };
const USUAL = { low: 0.35, high: 14 };

export function checkTableSize(file: string, points: number, series: number): void {
  const { channels, values } = MEASUREMENT_LIMITS;
  if (points <= LIMITS.points && series <= channels + 1 && points * (series - 1) <= values) return;
  refuse(
    file,
    `it has ${formatCount(points)} points of ${formatCount(series - 1)} channels. The limits are ${formatCount(LIMITS.points)} points, ${channels} channels and ${formatCount(values)} values in all.`,
  );
}

const CHOSEN_TITLES = { dB: "(dB)", loss: "loss (dB)", linear: "(linear)", W: "(W)", uW: "(uW)" };

/** Tells the wavelengths from the channels, and brings them to µm and dB. */
export function interpret(
  file: string,
  series: Series[],
  choices: ReadingChoices,
): Omit<MeasurementReading, "format"> {
  const problems: Problem[] = [];
  const axis = series[choices.axis ?? -1] ?? findAxis(file, series);
  const unit = AXIS_UNITS.find(({ name }) => name === choices.axisUnit) ?? findAxisUnit(file, axis);
  const others = series
    .filter(
      (other, k) =>
        other !== axis && (choices.channels?.includes(k) ?? isChannel(file, other, axis, problems)),
    )
    .map((other) => (choices.levelUnit ? { ...other, title: CHOSEN_TITLES[choices.levelUnit] } : other));
  if (others.length === 0)
    refuse(
      file,
      `it has wavelengths in ${quote(axis.name)}, but no power beside them.`,
      undefined,
      AMBIGUOUS,
    );
  const wavelength = axis.values.map(unit.toMicrometres);
  checkAxis(file, axis, unit, wavelength, problems);
  const channels = toChannels(file, others, problems);

  const placed = (_: number, i: number): boolean => !Number.isNaN(wavelength[i]);
  const kept = wavelength.filter(placed);
  const { low, high } = extent(kept);
  if (!(high > low)) refuse(file, "a spectrum needs two or more different wavelengths.");
  if (kept.length < wavelength.length) {
    const message = `${formatCount(wavelength.length - kept.length)} points have no wavelength and were left out.`;
    problems.push(warning("left-out", message));
  }
  return {
    wavelength: kept,
    channels: channels.map(({ name, power }) => ({ name, power: power.filter(placed) })),
    problems,
  };
}

const isCounter = ({ values }: Series): boolean =>
  values[0] <= 1 && values.every((value, i) => value === values[0] + i) && Number.isInteger(values[0]);

function findAxis(file: string, series: Series[]): Series {
  const named = (quantity: string): Series | undefined =>
    series.find(({ title }) => axisQuantityOf(title) === quantity);
  const runsOneWay = ({ values }: Series): boolean => {
    const steps = values.subarray(1).map((value, i) => Math.sign(value - values[i]) || 0);
    return quantile(values, 0.5) > 0 && Math.abs(steps.reduce((a, b) => a + b, 0)) > 0.5 * steps.length;
  };
  return (
    named("wavelength") ??
    named("frequency") ??
    series.find(
      (one) =>
        !isCounter(one) && !levelUnitOf(one.title) && !namesOtherQuantity(one.title) && runsOneWay(one),
    ) ??
    refuse(
      file,
      'nothing in it reads as wavelengths. Title them, such as "wavelength (nm)".',
      undefined,
      AMBIGUOUS,
    )
  );
}

function findAxisUnit(file: string, axis: Series): AxisUnit {
  const stated = axisUnitOf(axis.title);
  if (stated) return stated;
  const typical = quantile(axis.values, 0.5);
  const quantity = axisQuantityOf(axis.title);
  const fitting = AXIS_UNITS.filter((unit) => {
    const wavelength = unit.toMicrometres(typical);
    return (
      (quantity ?? unit.quantity) === unit.quantity && wavelength >= USUAL.low && wavelength <= USUAL.high
    );
  });
  if (fitting.length === 1) return fitting[0];
  const doubt =
    fitting.length > 1
      ? `could be in ${fitting.map(({ name }) => name).join(" or ")}`
      : "are in no usual unit";
  return refuse(
    file,
    `the values of ${quote(axis.name)}, near ${formatNumber(typical)}, ${doubt}. Put the unit in their title, such as "wavelength (nm)" or "frequency (THz)".`,
    axis.lineOf?.(0),
    AMBIGUOUS,
  );
}

function checkAxis(
  file: string,
  axis: Series,
  unit: AxisUnit,
  wavelength: Float64Array,
  problems: Problem[],
): void {
  const stray = wavelength.findIndex((value) => value < OPTICAL.low || value > OPTICAL.high);
  if (stray >= 0) {
    const message = `${formatNumber(axis.values[stray])} ${unit.name} is not an optical ${unit.quantity}. Check the value, and the unit of ${quote(axis.name)}.`;
    refuse(file, message, axis.lineOf?.(stray), AMBIGUOUS);
  }
  const direction = Math.sign(wavelength[wavelength.length - 1] - wavelength[0]) || 1;
  const turn = wavelength.findIndex((value, i) => direction * (value - wavelength[i - 1]) < 0);
  if (turn < 0) return;
  const line = axis.lineOf?.(turn);
  const message = `The wavelengths turn back at ${formatNumber(1e3 * wavelength[turn], 8)} nm${line ? ` (line ${line})` : ""}. The points are sorted and taken as one sweep.`;
  problems.push(warning("out-of-order", message, line ? { line } : {}));
}

function isChannel(file: string, series: Series, axis: Series, problems: Problem[]): boolean {
  const { name, title, values } = series;
  if (values.every((value, i) => Object.is(value, axis.values[i]))) return false;
  const quantity = axisQuantityOf(title);
  const nearAxis = values.every((value, i) => Math.abs(value / axis.values[i] - 1) < 0.05);
  if (quantity === "wavelength" || (nearAxis && !levelUnitOf(title))) {
    // The same wavelengths in another unit, or as read back by a wavemeter, do no harm.
    const ratio = extent(values.map((value, i) => value / axis.values[i]));
    if (ratio.high / ratio.low > 1 + 1e-5) {
      const message = `${quote(axis.name)} and ${quote(name)} are different sets of wavelengths. Keep one sweep in a file.`;
      refuse(file, message, series.lineOf?.(0), AMBIGUOUS);
    }
    return false;
  }
  const empty = values.every(Number.isNaN);
  if (!empty && !quantity && !namesOtherQuantity(title) && (levelUnitOf(title) || !isCounter(series)))
    return true;
  if (title !== "") {
    problems.push(
      note("left-out", `${quote(name)} was left out, as it ${empty ? "is empty" : "is not a power"}.`),
    );
  }
  return false;
}

/** One scale for all the channels that state none, as a dark channel tells nothing by itself. */
function inferLevelUnit(file: string, unstated: Series[], problems: Problem[]): LevelUnit {
  const extents = unstated.map(({ values }) => extent(values));
  const low = Math.min(...extents.map((one) => one.low));
  const high = Math.max(...extents.map((one) => one.high));
  // A detector's offset takes a linear reading only a little below zero.
  if (high <= 0 || (low < -0.01 && -low > 0.1 * high)) return { linear: false, offset: 0 };
  const { name, lineOf } = unstated[0];
  const range = `from ${formatNumber(low, 3)} to ${formatNumber(high, 3)}`;
  if (high > 2) {
    const message = `the values of ${quote(name)}, ${range}, could be in dB or linear. Put the unit in their title, such as "power (dBm)", "loss (dB)" or "power_mW".`;
    refuse(file, message, lineOf?.(0), AMBIGUOUS);
  }
  problems.push(
    warning("assumed-unit", `The values, ${range}, have no unit and were taken as linear power.`),
  );
  return { linear: true, offset: 0 };
}

function toChannels(file: string, series: Series[], problems: Problem[]): Channel[] {
  const unstated = series.filter(({ title }) => !levelUnitOf(title));
  let inferred: LevelUnit | undefined;
  const taken = new Set<string>();
  return series.map((one) => {
    const unit = levelUnitOf(one.title) ?? (inferred ??= inferLevelUnit(file, unstated, problems));
    const name = freeName(one.name.slice(0, LIMITS.nameLength - 10), (wanted) => taken.has(wanted));
    taken.add(name);
    return { name, power: toDecibels(file, one, unit, problems) };
  });
}

function toDecibels(file: string, series: Series, unit: LevelUnit, problems: Problem[]): Float64Array {
  const { name, title, values, lineOf } = series;
  const isLoss = !unit.linear && namesLoss(title) && quantile(values, 0.5) > 0;
  if (isLoss) problems.push(note("assumed-unit", `${quote(name)} is a loss, so its sign was turned.`));
  const dark = unit.linear ? values.filter((value) => value <= 0).length : 0;
  if (dark > 0) {
    const message = `${formatCount(dark)} values of ${quote(name)} are not above zero, so they have no level in dB and were left out.`;
    problems.push(warning("left-out", message));
  }
  const power = values.map((value) => {
    if (!unit.linear) return (isLoss ? -value : value) + unit.offset;
    return value > 0 ? 10 * Math.log10(value) + unit.offset : NaN;
  });
  const stray = power.findIndex((value) => Math.abs(value) > MEASUREMENT_LIMITS.decibels);
  if (stray >= 0) {
    refuse(
      file,
      `${formatNumber(values[stray])} in ${quote(name)} is not a level of power.`,
      lineOf?.(stray),
      AMBIGUOUS,
    );
  }
  return power;
}
