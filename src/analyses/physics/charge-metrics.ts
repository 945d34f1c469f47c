import { formatMeasure, formatNumber } from "../../design/format-number.ts";
import { note, quote, warning } from "../../design/problem.ts";
import type { BiasStudy } from "../../device/charge/study.ts";
import type { BiasPoint } from "../../device/physics/figures.ts";
import { spanOf } from "../../device/physics/zones.ts";
import { sumOf } from "../../device/volumes/sample.ts";
import { Metrics, UM_PER_CM } from "./metrics.ts";

/** A resistor whose conductance holds to this share over the sweep is followed beyond it. */
const OHMIC = 0.01;

/** The size of the bias, on the side of `reported`, at which the section takes a power in W/µm. */
function biasForPower(
  points: readonly BiasPoint[],
  reported: BiasPoint,
  power: number,
): { volts: number; isBeyond: boolean } | undefined {
  const side = [...points, reported]
    .filter(({ bias }) => bias * reported.bias > 0)
    .sort((a, b) => Math.abs(a.bias) - Math.abs(b.bias));
  const conductances = side.map((point) => point.power / point.bias ** 2);
  const above = side.findIndex((point) => point.power >= power);
  if (above > 0) {
    const [a, b] = [side[above - 1], side[above]];
    return {
      volts: Math.abs(
        a.bias * (b.bias / a.bias) ** (Math.log(power / a.power) / Math.log(b.power / a.power)),
      ),
      isBeyond: false,
    };
  }
  if (
    new Set(side.map(({ bias }) => bias)).size < 2 ||
    conductances.some((value) => Math.abs(value / conductances[0] - 1) > OHMIC)
  )
    return undefined;
  return { volts: Math.sqrt(power / conductances.at(above)!), isBeyond: above < 0 };
}

function addHeating(metrics: Metrics, study: BiasStudy, reported: BiasPoint): number | null {
  const { efficiency, points, request, device, mode } = study;
  const { model, grid, semiconductor } = device;
  metrics.addWarming(reported.warming!);
  metrics.addStep(study.step, request.transient);
  const area = sumOf(grid.sites.area.filter((_, site) => semiconductor[site]));
  metrics.add("uniform_source_mW_per_um3", "mW/µm³", reported.power / area, 1e3);
  if (!efficiency) return null;
  let chosen: number | null = null;
  for (const heating of ["uniform", "joule"] as const) {
    const { coreRise, powerForPi } = efficiency[heating];
    metrics.add(`core_rise_${heating}_K_per_mW_per_um`, "K·µm/mW", coreRise ?? undefined, 1e-3);
    if (!mode) continue;
    const found = powerForPi === null ? undefined : biasForPower(points, reported, powerForPi / model.length);
    metrics.add(`P_pi_${heating}_mW`, "mW", powerForPi, 1e3);
    metrics.add(`V_pi_${heating}_V`, "V", found?.volts ?? null);
    if (heating !== request.heating) continue;
    metrics.add("P_pi_mW", "mW", powerForPi, 1e3);
    chosen = found?.volts ?? null;
    const [subject, place] = [
      `Cross-section ${quote(model.section.name)}`,
      { crossSection: model.section.name },
    ];
    if (!found)
      model.problems.push(
        warning(
          "no-v-pi",
          `${subject}: the sweep does not pass through the power for a phase of π, so the heater's Vπ is not known.`,
          place,
        ),
      );
    else if (found.isBeyond)
      model.problems.push(
        note(
          "beyond-sweep",
          `${subject}: Vπ, ${formatMeasure(found.volts, "V", 3)}, lies beyond the sweep. It is that of a fixed resistance, which the sweep shows.`,
          place,
        ),
      );
  }
  const [joule, uniform] = [efficiency.joule.coreRise, efficiency.uniform.coreRise];
  if (joule && uniform) metrics.add("core_rise_joule_over_uniform", "", joule / uniform);
  return chosen;
}

/** Lists follow the sweep. Single figures are at the reported bias; those with no "per" are totals over the length. */
export function chargeMetrics(study: BiasStudy): Metrics {
  const { points, reported, mode, device, request } = study;
  const { model, grid } = device;
  const metrics = new Metrics();
  const [currents, capacitances] = [
    points.map(({ current }) => current),
    points.map(({ capacitance }) => capacitance),
  ];
  metrics.add(
    "bias_V",
    "V",
    points.map(({ bias }) => bias),
  );
  metrics.add("current_A_per_um", "A/µm", currents);
  metrics.add("C_fF_per_um", "fF/µm", capacitances, 1e15);
  if (grid.uniformAlong) {
    const perArea = UM_PER_CM ** 2 / spanOf(grid.window, grid.uniformAlong);
    metrics.add("J_A_per_cm2", "A/cm²", currents, perArea);
    metrics.add("C_F_per_cm2", "F/cm²", capacitances, perArea);
  }
  metrics.addMode(mode);
  if (mode && !request.heating) {
    metrics.add("n_eff_0V", "", mode.nEff);
    metrics.add(
      "delta_n_eff",
      "",
      points.map((point) => point.mode!.deltaIndex),
    );
    metrics.add(
      "loss_dB_per_cm",
      "dB/cm",
      points.map((point) => point.mode!.loss),
      UM_PER_CM,
    );
  }
  if (!reported) return metrics;
  const { bias } = reported;
  metrics.add("reported_bias_V", "V", bias);
  metrics.add("current_mA", "mA", reported.current * model.length, 1e3);
  metrics.add("power_mW", "mW", reported.power * model.length, 1e3);
  metrics.add("capacitance_fF", "fF", reported.capacitance * model.length, 1e15);
  metrics.add("rc_time_ps", "ps", study.rcTime, 1e12);
  const thermalVolts = request.heating && addHeating(metrics, study, reported);
  if (!mode) return metrics;
  const { deltaIndex, phase } = reported.mode!;
  metrics.add("phase_rad", "rad", phase);
  if (request.heating && Math.abs(study.carrierIndex) < 0.05 * Math.abs(deltaIndex))
    metrics.add("V_pi_V", "V", thermalVolts);
  else if (bias !== 0 && deltaIndex !== 0) {
    const product = Math.abs((bias * mode.wavelength) / (2 * deltaIndex));
    metrics.add("V_pi_V", "V", product / model.length);
    metrics.add("VpiL_V_cm", "V·cm", product / UM_PER_CM);
    metrics.add(
      `VpiL_at_${formatNumber(bias).replace(/^-/, "minus").replace(/\W/g, "_")}V_V_cm`,
      "V·cm",
      product / UM_PER_CM,
    );
  }
  return metrics;
}
