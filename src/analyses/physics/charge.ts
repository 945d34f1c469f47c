import { formatMeasure } from "../../design/format-number.ts";
import { BiasStudy } from "../../device/charge/study.ts";
import type { BiasPoint } from "../../device/physics/figures.ts";
import { PartialPace } from "../context.ts";
import { runSteps } from "../device/modes-solve.ts";
import type { Analysis } from "../types.ts";
import { chargeMetrics } from "./charge-metrics.ts";
import { UM_PER_CM } from "./metrics.ts";
import { type Column, MODE_COLUMNS, WARMING_COLUMNS, commonJson, listsOf, tableOf } from "./report.ts";
import { Request } from "./request.ts";
import type { ChargeResult } from "./results.ts";
import { type ChargeSettings, chargeSchema } from "./settings.ts";

function columnsOf({ uniform, length, heating }: ChargeResult): Column<BiasPoint>[] {
  const perArea = uniform && UM_PER_CM ** 2 / uniform.width;
  return [
    ["bias_V", "bias (V)", ({ bias }) => bias],
    ["current_A_per_um", uniform ? undefined : "current (A/µm)", ({ current }) => current],
    ["J_A_per_cm2", "current (A/cm²)", ({ current }) => perArea && current * perArea],
    [
      "C_fF_per_um",
      (uniform ?? heating) ? undefined : "capacitance (fF/µm)",
      ({ capacitance }) => capacitance * 1e15,
    ],
    ["C_F_per_cm2", "capacitance (F/cm²)", ({ capacitance }) => perArea && capacitance * perArea],
    ["power_mW", heating && "total power (mW)", ({ power }) => power * length * 1e3],
    ...WARMING_COLUMNS,
    ...MODE_COLUMNS,
  ];
}

export const charge: Analysis<ChargeSettings, ChargeResult> = {
  type: "charge",
  title: "Charge",
  schema: chargeSchema,
  async run(design, settings, context) {
    const request = new Request(design, settings, context.name);
    const { contact, heating, transient, report_at: reportAt, frequency } = settings;
    if (transient && !heating)
      request.refuse("transient", 'it is the response of the heat, so it needs "heating".');
    const biases = request.biases(settings.bias);
    const study = new BiasStudy(request.model, {
      contact,
      biases,
      heating,
      transient,
      reportAt: reportAt === undefined ? undefined : request.voltage(reportAt, "report_at"),
      frequency: frequency === undefined ? undefined : request.number(frequency, "Hz", "frequency", 0, 1e14),
      mode: request.mode(settings.mode),
      fields: true,
    });
    const { device, points } = study;
    const resultWith = (figures: Pick<ChargeResult, "metrics" | "units">): ChargeResult => ({
      type: "charge",
      ...request.describe(device.grid, ...(study.heat ? [study.heat.grid] : [])),
      ...figures,
      contact: device.terminals[study.terminal].name,
      heating,
      points: [...points],
      planned: biases.length,
      stopped: study.stopped,
      mode: study.mode,
      step: study.step,
      rcTime: study.rcTime,
    });
    const pace = new PartialPace();
    let sent = 0;
    await runSteps(study.run(), context, () => {
      const done = points.length;
      const partial = done > sent && (done <= 20 || pace.start()) ? resultWith({ metrics: {} }) : undefined;
      if (partial) pace.finish();
      if (partial) sent = done;
      const message =
        done < biases.length
          ? `Bias ${done + 1} of ${biases.length}: ${formatMeasure(biases[done], "V")}`
          : "Finishing";
      return { fraction: done / (biases.length + 1), message, partial };
    });
    return resultWith(chargeMetrics(study).fields);
  },
  toJson: (result) => ({
    ...commonJson(result),
    sweep: listsOf(columnsOf(result), result.points),
    currents_A_per_um: Object.fromEntries(
      Object.keys(result.points[0].currents).map((name) => [
        name,
        result.points.map(({ currents }) => currents[name]),
      ]),
    ),
  }),
  summary: (result) => [
    tableOf(
      `Bias on ${result.contact}. Totals and phases are for ${formatMeasure(result.length, "µm")}.`,
      columnsOf(result),
      result.points,
    ),
  ],
};
