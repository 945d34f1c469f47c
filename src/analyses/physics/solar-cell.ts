import type { SolarPoint } from "../../device/physics/figures.ts";
import { SolarStudy } from "../../device/solar/study.ts";
import { PartialPace } from "../context.ts";
import { runSteps } from "../device/modes-solve.ts";
import type { Analysis } from "../types.ts";
import { Metrics } from "./metrics.ts";
import { type Column, commonJson, listsOf, tableOf } from "./report.ts";
import { Request } from "./request.ts";
import type { SolarResult } from "./results.ts";
import { type SolarSettings, solarSchema } from "./settings.ts";

const columnsOf = ({ direction }: SolarResult): Column<SolarPoint>[] => [
  ["bias_V", "bias (V)", ({ bias }) => bias],
  ["J_mA_per_cm2", "current (mA/cm²)", ({ current }) => current * 1e3],
  ["P_mW_per_cm2", "power (mW/cm²)", ({ bias, current }) => direction * bias * current * 1e3],
];

const ROWS_SHOWN = 12;

function metricsOf({
  shortCircuit,
  openCircuit,
  best,
  light,
  absorbedCurrent,
  peakGeneration,
}: SolarStudy): Metrics {
  const metrics = new Metrics();
  const [power, incident] = [best ? Math.abs(best.bias) * best.current : null, light.irradiance * 1e-4];
  metrics.add("Jsc_mA_per_cm2", "mA/cm²", shortCircuit ?? null, 1e3);
  metrics.add("Voc_V", "V", openCircuit ?? null);
  metrics.add("Pmax_mW_per_cm2", "mW/cm²", power, 1e3);
  metrics.add("fill_factor", "", power && power / (shortCircuit! * openCircuit!));
  metrics.add("efficiency", "", power && power / incident);
  metrics.add("Vmp_V", "V", best ? Math.abs(best.bias) : null);
  metrics.add("Jmp_mA_per_cm2", "mA/cm²", best?.current ?? null, 1e3);
  metrics.add("J_absorbed_mA_per_cm2", "mA/cm²", absorbedCurrent, 1e3);
  metrics.add("incident_mW_per_cm2", "mW/cm²", incident, 1e3);
  metrics.add("peak_generation_per_cm3_s", "cm⁻³/s", peakGeneration);
  return metrics;
}

export const solarCell: Analysis<SolarSettings, SolarResult> = {
  type: "solar_cell",
  title: "Solar cell",
  schema: solarSchema,
  async run(design, settings, context) {
    const request = new Request(design, settings, context.name);
    const { contact, light, bias } = settings;
    const study = new SolarStudy(request.model, { contact, light, biases: bias && request.biases(bias) });
    const resultWith = (figures: Pick<SolarResult, "metrics" | "units">): SolarResult => ({
      type: "solar_cell",
      ...request.describe(study.device.grid),
      ...figures,
      contact: study.device.terminals[study.terminal].name,
      direction: study.direction,
      points: [...study.points],
      stopped: study.stopped,
      best: study.best,
      quantumEfficiency: study.quantumEfficiency,
    });
    const pace = new PartialPace();
    await runSteps(study.run(), context, () => {
      const done = study.points.length;
      const partial = done > 0 && pace.start() ? resultWith({ metrics: {} }) : undefined;
      if (partial) pace.finish();
      const message = done > 0 ? `Point ${done} of ${study.planned}` : "Switching the light on";
      return { fraction: done / (study.planned + 1), message, partial };
    });
    return resultWith(metricsOf(study).fields);
  },
  toJson: (result) => ({
    ...commonJson(result),
    sweep: listsOf(columnsOf(result), result.points),
    quantum_efficiency: result.quantumEfficiency,
  }),
  summary(result) {
    const { points } = result;
    const stride = Math.ceil(points.length / ROWS_SHOWN);
    const title = stride > 1 ? `Light I-V, every ${stride} points. --json has them all.` : "Light I-V";
    return [
      tableOf(
        title,
        columnsOf(result),
        points.filter((_, i) => (points.length - 1 - i) % stride === 0),
      ),
    ];
  },
};
