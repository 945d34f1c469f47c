import { formatNumber } from "../../design/format-number.ts";
import { type FieldMap, QUANTITIES, quantitiesOf } from "../../device/physics/fields.ts";
import type { ModeAtRest, ModeChange, StepResponse, Warming } from "../../device/physics/figures.ts";
import type { Table } from "../types.ts";
import { UM_PER_CM } from "./metrics.ts";
import type { PhysicsResult } from "./results.ts";

/** A column's key in JSON, its title for people, and its value at a point. Without a title it is only in JSON. */
export type Column<Point> = [
  key: string,
  title: string | undefined,
  valueOf: (point: Point) => number | null | undefined,
];

export const WARMING_COLUMNS: Column<{ warming?: Warming }>[] = [
  ["core_rise_K", "core rise (K)", ({ warming }) => warming?.coreRise],
  ["peak_rise_K", "peak rise (K)", ({ warming }) => warming?.peakRise],
];

export const MODE_COLUMNS: Column<{ mode?: ModeChange }>[] = [
  ["delta_n_eff", "Δn_eff", ({ mode }) => mode?.deltaIndex],
  ["phase_rad", "phase (rad)", ({ mode }) => mode?.phase],
  ["loss_dB_per_cm", "loss (dB/cm)", ({ mode }) => mode && mode.loss * UM_PER_CM],
];

const present = <Point>(columns: Column<Point>[], points: readonly Point[]): Column<Point>[] =>
  columns.filter(([, , valueOf]) => points.some((point) => typeof valueOf(point) === "number"));

export function tableOf<Point>(title: string, columns: Column<Point>[], points: readonly Point[]): Table {
  const shown = present(columns, points).filter(([, heading]) => heading);
  return {
    title,
    columns: shown.map(([, heading]) => heading!),
    rows: points.map((point) => shown.map(([, , valueOf]) => formatNumber(valueOf(point) ?? NaN, 5))),
  };
}

export const listsOf = <Point>(columns: Column<Point>[], points: readonly Point[]): Record<string, unknown> =>
  Object.fromEntries(present(columns, points).map(([key, , valueOf]) => [key, points.map(valueOf)]));

/** A map of a result, with the bias in V or the power in mW that it is for. */
export interface StoredMap {
  kind: "charge" | "heat" | "electrodes";
  at: number;
  map: FieldMap;
}

export function mapsOf(result: PhysicsResult): StoredMap[] {
  const kept = (kind: StoredMap["kind"], at: number, map: FieldMap | undefined): StoredMap[] =>
    map ? [{ kind, at, map }] : [];
  if (result.type === "electrodes") return kept("electrodes", 1, result.fields);
  if (result.type === "heat")
    return result.points.flatMap(({ power, heatFields }) =>
      kept("heat", 1e3 * power * result.length, heatFields),
    );
  if (result.type === "solar_cell")
    return [...result.points, ...(result.best ? [result.best] : [])].flatMap(({ bias, fields }) =>
      kept("charge", bias, fields),
    );
  return result.points.flatMap(({ bias, fields, heatFields }) => [
    ...kept("charge", bias, fields),
    ...kept("heat", bias, heatFields),
  ]);
}

const modeJson = ({ wavelength, polarization }: ModeAtRest): object => ({ wavelength, polarization });
const stepJson = ({ of, time, share }: StepResponse): object => ({ of, time_s: time, share });

/** What `--json` holds for every one of these analyses. */
export function commonJson(result: PhysicsResult): Record<string, unknown> {
  const fields = mapsOf(result).map(({ kind, at, map }) => ({
    kind,
    [result.type === "heat" ? "power_mW" : "bias_V"]: at,
    x: map.x,
    y: map.y,
    values: map.values,
    units: Object.fromEntries(quantitiesOf(map).map((name) => [name, QUANTITIES[name].unit])),
  }));
  return {
    cross_section: result.crossSection,
    length_um: result.length,
    nodes: result.nodes,
    contact: "contact" in result ? result.contact : undefined,
    stopped:
      "stopped" in result && result.stopped
        ? { bias_V: result.stopped.bias, reason: result.stopped.reason }
        : undefined,
    mode: "mode" in result && result.mode ? modeJson(result.mode) : undefined,
    step_response: "step" in result && result.step ? stepJson(result.step) : undefined,
    fields: result.exportFields ? fields : undefined,
  };
}
