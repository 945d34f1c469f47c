import type { ModeAtRest, StepResponse, Warming } from "../../device/physics/figures.ts";
import { sumOf } from "../../device/volumes/sample.ts";
import type { AnalysisResult } from "../types.ts";

export const UM_PER_CM = 1e4;

/** Gathers metrics with their units. What is undefined is left out, and what is null could not be measured. */
export class Metrics {
  readonly metrics: AnalysisResult["metrics"] = {};
  readonly units: Record<string, string> = {};

  add(name: string, unit: string, value: number | number[] | null | undefined, scale = 1): void {
    if (value === undefined) return;
    this.metrics[name] =
      value === null ? null : typeof value === "number" ? value * scale : value.map((one) => one * scale);
    if (unit) this.units[name] = unit;
  }

  addMode(mode: ModeAtRest | undefined): void {
    this.add("n_eff", "", mode?.nEff);
    this.add("n_group", "", mode?.nGroup);
    this.add("dneff_dT_per_K", "1/K", mode?.thermoOptic);
    this.add("loss_dB_per_cm", "dB/cm", mode?.loss, UM_PER_CM);
  }

  addWarming({ coreRise, peakRise, balance, crossings }: Warming): void {
    this.add("core_rise_K", "K", coreRise ?? undefined);
    this.add("peak_rise_K", "K", peakRise);
    const flows = [-balance.sources, balance.interfaces, ...Object.values(balance.boundaries)];
    this.add("energy_imbalance", "", Math.abs(sumOf(flows)) / (Math.max(...flows.map(Math.abs)) || 1));
    for (const { name, temperatures, fluxes } of crossings) {
      const prefix = crossings.length > 1 ? `${name}_` : "";
      this.add(`${prefix}flux_out_of_0_W_per_m2`, "W/m²", fluxes[0]);
      this.add(`${prefix}flux_into_1_W_per_m2`, "W/m²", fluxes[1]);
      temperatures.forEach((temperature, side) => this.add(`${prefix}T_side${side}_K`, "K", temperature));
    }
  }

  addStep(step: StepResponse | undefined, isAsked: boolean | undefined): void {
    if (!isAsked) return;
    this.add("rise_time_us", "µs", step?.riseTime ?? null, 1e6);
    this.add("time_constant_us", "µs", step?.timeConstant ?? null, 1e6);
  }

  get fields(): Pick<AnalysisResult, "metrics" | "units"> {
    return { metrics: this.metrics, units: this.units };
  }
}
