/** A result's single figures, grouped by what each is a figure of. */
import type { PhysicsResult } from "../../../analyses/physics/results.ts";
import { formatMeasure } from "../../../design/format-number.ts";
import { UM_PER_CM, lengthOf } from "./curves.ts";

export interface Group {
  title: string;
  rows: [label: string, text: string][];
}

/** `scale` brings a metric to `unit`. One that is absent has no row, and one that could not be measured a dash. */
type Line = [label: string, metric: string, unit: string, scale?: number];

function linesOf(result: PhysicsResult): Record<string, Line[]> {
  if (result.type === "solar_cell") {
    return {
      "Per lit area": [
        ["Jsc", "Jsc_mA_per_cm2", "mA/cm²"],
        ["Most power", "Pmax_mW_per_cm2", "mW/cm²"],
        ["Incident", "incident_mW_per_cm2", "mW/cm²"],
      ],
      Cell: [
        ["Voc", "Voc_V", "V"],
        ["Fill factor", "fill_factor", "%", 100],
        ["Efficiency", "efficiency", "%", 100],
        ["At most power", "Vmp_V", "V"],
      ],
    };
  }
  const { length, uniform } = result;
  const isResistor = result.type === "charge" && result.heating !== undefined;
  const capacitance = (line: Line): Line[] => (isResistor ? [] : [line]);
  const perArea = UM_PER_CM ** 2 / (uniform?.width ?? 1) / length;
  const totals: Line[] = [
    ["Pπ", "P_pi_mW", "W", 1e-3],
    ["Vπ", "V_pi_V", "V"],
  ];
  const electrical: Line[] = [
    ...capacitance(["Capacitance", "capacitance_fF", "F", 1e-15]),
    isResistor || result.type === "heat"
      ? ["Power", "power_mW", "W", 1e-3]
      : ["Current", "current_mA", "A", 1e-3],
  ];
  return {
    Line: [
      ["Impedance z0", "z0", "Ω"],
      ["Microwave index n_rf", "n_rf", ""],
    ],
    [`Totals over ${lengthOf(result)}`]: uniform ? totals : [...totals, ...electrical],
    "Per area": uniform
      ? [
          ["Current", "current_mA", "A/cm²", 1e-3 * perArea],
          ...capacitance(["Capacitance", "capacitance_fF", "nF/cm²", 1e-6 * perArea]),
          ["Power", "power_mW", "W/cm²", 1e-3 * perArea],
        ]
      : [],
    "Per length": [
      ["VπL", "VpiL_V_cm", "V·cm"],
      ...(uniform ? [] : capacitance(["Capacitance", "capacitance_fF", "fF/µm", 1 / length])),
      ["Inductance", "L_pH_per_um", "pH/µm"],
      ["Loss at rest", "loss_at_rest", "dB/cm"],
    ],
    Response: [
      ["Rise time, 10–90%", "rise_time_us", "s", 1e-6],
      ["Rise of the core", "core_rise_K", "K"],
      ["Peak rise", "peak_rise_K", "K"],
      ...capacitance(["RC time", "rc_time_ps", "s", 1e-12]),
    ],
    "Mode at rest": [
      ["n_eff", "n_eff", ""],
      ["n_group", "n_group", ""],
    ],
  };
}

export function headlinesOf(result: PhysicsResult): Group[] {
  const loss = "mode" in result && result.mode ? result.mode.loss * UM_PER_CM : undefined;
  const metrics: Record<string, unknown> = {
    ...result.metrics,
    loss_at_rest: loss && Number(loss.toFixed(7)),
  };
  const bias = metrics.reported_bias_V;
  const groups = Object.entries(linesOf(result)).map(([title, lines]) => ({
    title,
    rows: lines.flatMap(([label, metric, unit, scale = 1]): Group["rows"] => {
      const value = metrics[metric];
      if (value === null) return [[label, "—"]];
      return typeof value === "number" ? [[label, formatMeasure(value * scale, unit, 4)]] : [];
    }),
  }));
  const shown = groups.filter(({ rows }) => rows.length > 0);
  if (typeof bias === "number" && shown.length > 0) shown[0].title += `, at ${formatMeasure(bias, "V", 4)}`;
  return shown;
}
