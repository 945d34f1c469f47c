import { formatMeasure, formatNumber } from "../../design/format-number.ts";
import { type HeatStudy, studyHeat } from "../../device/heat/study.ts";
import type { PowerPoint } from "../../device/physics/figures.ts";
import { runSteps } from "../device/modes-solve.ts";
import type { Analysis } from "../types.ts";
import { Metrics } from "./metrics.ts";
import { type Column, MODE_COLUMNS, WARMING_COLUMNS, commonJson, listsOf, tableOf } from "./report.ts";
import { Request } from "./request.ts";
import type { HeatResult } from "./results.ts";
import { ANALYSIS_DEFAULTS, type HeatSettings, heatSchema } from "./settings.ts";

const columnsOf = ({ length }: HeatResult): Column<PowerPoint>[] => [
  ["power_mW", "total power (mW)", ({ power }) => power * length * 1e3],
  ["power_mW_per_um", "power (mW/µm)", ({ power }) => power * 1e3],
  ...WARMING_COLUMNS,
  ...MODE_COLUMNS,
];

/** In mW over the length, at full power. */
function heatLeaving({ points, length }: HeatResult): [string, number][] {
  return Object.entries(points[points.length - 1].warming.balance.boundaries).map(([name, flow]) => [
    name,
    flow * length * 1e3,
  ]);
}

function resultOf(request: Request, study: HeatStudy, transient?: boolean): HeatResult {
  const { grid, points, efficiency, mode, step } = study;
  const full = points[points.length - 1];
  const metrics = new Metrics();
  metrics.add("power_mW", "mW", full.power * request.model.length, 1e3);
  metrics.addWarming(full.warming);
  metrics.add("core_rise_K_per_mW_per_um", "K·µm/mW", efficiency.coreRise ?? undefined, 1e-3);
  metrics.addMode(mode);
  metrics.add("phase_rad", "rad", full.mode?.phase);
  metrics.add("P_pi_mW", "mW", mode && efficiency.powerForPi, 1e3);
  metrics.addStep(step, transient);
  return { type: "heat", ...request.describe(grid), ...metrics.fields, points, mode, step };
}

export const heat: Analysis<HeatSettings, HeatResult> = {
  type: "heat",
  title: "Heat",
  schema: heatSchema,
  async run(design, settings, context) {
    const request = new Request(design, settings, context.name);
    const { model } = request;
    const asked = {
      points: request.count(settings.points ?? ANALYSIS_DEFAULTS.heatPoints),
      mode: request.mode(settings.mode),
      transient: settings.transient,
      fields: true,
    };
    const unsent: HeatStudy[] = [];
    let [reports, message] = [0, "Solving for heat"];
    const steps = studyHeat(model, asked, (steady) => {
      unsent.push(steady);
      message = "Solving for the rise time";
    });
    const study = await runSteps(steps, context, () => {
      const steady = unsent.pop();
      // How long it takes is known only at the end.
      return { fraction: ++reports / (reports + 15), message, partial: steady && resultOf(request, steady) };
    });
    if (study.mode && study.points[study.points.length - 1].power === 0)
      model.problems.push(
        model
          .settings("thermal")
          .warning(
            "no-source",
            'there is no Pπ, as nothing heats the section. Add a source under "heat_sources".',
          ),
      );
    return resultOf(request, study, settings.transient);
  },
  toJson: (result) => ({
    ...commonJson(result),
    sweep: listsOf(columnsOf(result), result.points),
    heat_leaving_mW: Object.fromEntries(heatLeaving(result)),
  }),
  summary: (result) => [
    tableOf(
      `Totals and phases are for ${formatMeasure(result.length, "µm")}.`,
      columnsOf(result),
      result.points,
    ),
    {
      columns: ["boundary", "heat leaving (mW)"],
      rows: heatLeaving(result).map(([name, flow]) => [name, formatNumber(flow, 5)]),
    },
  ],
};
