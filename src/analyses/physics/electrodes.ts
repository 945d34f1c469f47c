import { type LineStudy, studyLine } from "../../device/electrodes/line.ts";
import { Coupling } from "../../device/physics/coupling.ts";
import { runSteps } from "../device/modes-solve.ts";
import type { Analysis } from "../types.ts";
import { Metrics } from "./metrics.ts";
import { commonJson } from "./report.ts";
import { Request } from "./request.ts";
import type { ElectrodesResult } from "./results.ts";
import { type ElectrodesSettings, electrodesSchema } from "./settings.ts";

export const electrodes: Analysis<ElectrodesSettings, ElectrodesResult> = {
  type: "electrodes",
  title: "Electrodes",
  schema: electrodesSchema,
  async run(design, settings, context) {
    const request = new Request(design, settings, context.name);
    const [{ model }, wanted] = [request, request.mode(settings.mode)];
    const junctionBias =
      settings.junction_bias === undefined
        ? undefined
        : request.voltage(settings.junction_bias, "junction_bias");
    const resultOf = ({ grid, ...found }: LineStudy, figures: Metrics["fields"]): ElectrodesResult => ({
      type: "electrodes",
      ...request.describe(grid),
      ...figures,
      ...found,
    });
    const unsent: LineStudy[] = [];
    const steps = studyLine(model, { contact: settings.contact, junctionBias }, (rough) =>
      unsent.push(rough),
    );
    let reports = 0;
    const study = await runSteps(steps, context, () => {
      const rough = unsent.pop();
      return {
        fraction: (0.7 * ++reports) / (reports + 4),
        message: "Solving for the electrodes' field",
        partial: rough && resultOf(rough, { metrics: {} }),
      };
    });
    const coupling =
      wanted &&
      (await runSteps(Coupling.solve(model, wanted), context, () => ({
        fraction: 0.7,
        message: "Solving for the mode",
      })));
    const [{ line }, metrics] = [study, new Metrics()];
    metrics.add("z0", "Ω", line.z0);
    metrics.add("n_rf", "", line.nRf);
    metrics.add("C_fF_per_um", "fF/µm", line.capacitance, 1e15);
    metrics.add("C_junction_fF_per_um", "fF/µm", line.junctionCapacitance || undefined, 1e15);
    metrics.add("L_pH_per_um", "pH/µm", line.inductance, 1e12);
    metrics.add("capacitance_fF", "fF", line.capacitance * model.length, 1e15);
    metrics.addMode(coupling?.atRest);
    return { ...resultOf(study, metrics.fields), mode: coupling?.atRest };
  },
  toJson: commonJson,
  summary: () => [],
};
