import { C0 } from "../design/constants.ts";
import { DesignError, type Problem, fail, isError, quote, warning } from "../design/problem.ts";
import type { Design } from "../design/schema.ts";
import { tidy } from "../device/indices/figures.ts";
import { type Lookup, type Solve, type Solved, lookUp } from "../device/indices/solves.ts";
import { COEFFICIENTS, type Coefficient } from "../device/physics/coefficients.ts";
import { type Wanted, deviceSolve, inputsOf } from "../device/physics/link.ts";
import { complex } from "../numerics/complex.ts";
import { DEVICE_PARAMETERS } from "./device-parameters.ts";
import { FittedBias, fittedBiases } from "./fitted-bias.ts";
import { type InstanceSettings, findParameter } from "./settings.ts";
import type { Component } from "./types.ts";

interface Linked {
  design: Design;
  component: Component;
  path: string[];
}

const OF_LINE: readonly Coefficient[] = ["z0", "n_rf"];
/** A `cross_section` gives these over a whole band, so it wins. */
const OF_MODE: readonly Coefficient[] = ["n_eff", "n_group", "dn_dT"];
const OF_BIAS: readonly Coefficient[] = ["v_piL", "k2", "k3", "dn_dv", "dn_dv2", "dloss_dv", "dloss_dv2"];
/** A part is tuned by the first of these that it has. */
const TUNING: readonly Coefficient[] = ["p_pi", "v_piL", "dn_dv"];

/** By circuit, which is known by the list that gathers its problems: each section's inputs, and the solves that it has heard of. */
const circuits = new WeakMap<Problem[], { inputs: Map<string, string>; heard: Set<Solved> }>();

function* ask(solve: Solve): Lookup<Solved> {
  return yield solve;
}

function supply(
  { design, component, path }: Linked,
  settings: InstanceSettings,
  problems: Problem[],
  wanted: Wanted,
  warns: boolean,
): void {
  const name = settings.text("device");
  const circuit = circuits.get(problems) ?? { inputs: new Map<string, string>(), heard: new Set<Solved>() };
  circuits.set(problems, circuit);
  if (!circuit.inputs.has(name)) circuit.inputs.set(name, inputsOf(design, name));
  const solved = lookUp(ask(deviceSolve(design, name, circuit.inputs.get(name)!, wanted)));
  const placed = solved.problems.map((problem) => ({
    ...problem,
    message: `${quote(path.join("/"))} follows the device ${quote(name)}. ${problem.message}`,
    place: { ...problem.place, instance: path, setting: "device" },
  }));
  const { figures } = solved;
  if (!figures) throw new DesignError(placed.filter(isError));
  if (warns && !circuit.heard.has(solved))
    problems.push(...placed.filter(({ severity }) => severity === "warning"));
  if (warns) circuit.heard.add(solved);
  COEFFICIENTS.forEach((setting, i) => {
    if (Number.isNaN(figures[i]) || !findParameter(component, setting)) return;
    if (setting === "propagation_loss")
      settings.supply(setting, [complex(figures[i] + settings.real(setting))]);
    else if (
      !settings.given(setting) &&
      !(OF_MODE.includes(setting) && settings.text("cross_section") !== "")
    ) {
      settings.supply(setting, [complex(figures[i])]);
      if (OF_BIAS.includes(setting)) fittedBiases.set(settings, new FittedBias(settings, path));
    }
  });
}

function refuse({ path }: Linked, setting: string, reason: string): never {
  return fail("model", `${quote(path.join("/"))} ${reason}`, { instance: path, setting });
}

function biasOf(part: Linked, settings: InstanceSettings): Pick<Wanted, "contact" | "range"> {
  const range: [number, number] = [settings.real("device_bias_min"), settings.real("device_bias_max")];
  if (range[0] >= range[1])
    refuse(part, "device_bias_min", "needs a device_bias_min below its device_bias_max.");
  return { contact: settings.text("device_contact") || undefined, range };
}

/** Gives a travelling-wave part the `z0` and `n_rf` of its device's electrodes, unless it sets both. */
export function applyDeviceLine(
  part: Linked,
  settings: InstanceSettings,
  problems: Problem[],
  warns = false,
): void {
  if (
    !findParameter(part.component, "n_rf") ||
    settings.text("device") === "" ||
    OF_LINE.every((name) => settings.given(name))
  )
    return;
  supply(part, settings, problems, { kind: "line", ...biasOf(part, settings) }, warns);
}

/**
 * Fills the settings that a part leaves unset from solves of its `device`, at its reference frequency, and says
 * whether it has one. Throws a `DesignError` if a solve fails. Only one of the calls for a circuit `warns`.
 */
export function applyDevice(
  part: Linked,
  settings: InstanceSettings,
  problems: Problem[],
  warns = false,
): boolean {
  const { component, path } = part;
  if (!findParameter(component, "device")) return false;
  const name = settings.text("device");
  if (name === "") {
    for (const { name: setting } of DEVICE_PARAMETERS.slice(1).filter(
      (one) => warns && settings.given(one.name),
    )) {
      const message = `Setting ${quote(setting)} of ${quote(path.join("/"))} does nothing, as the part has no device.`;
      problems.push(warning("no-effect", message, { instance: path, setting }));
    }
    return false;
  }
  if (settings.modes > 1) refuse(part, "device", `has ${settings.modes} modes, but a device gives one.`);
  if (settings.dependsOnWavelength("propagation_loss"))
    refuse(
      part,
      "propagation_loss",
      "has a device, whose loss cannot be added to one that varies with wavelength.",
    );
  const tuning = TUNING.find((setting) => findParameter(component, setting))!;
  const mode = {
    wavelength: tidy(C0 / settings.referenceFrequency),
    polarization: settings.text("device_mode") === "TM" ? "tm" : "te",
  } as const;
  supply(
    part,
    settings,
    problems,
    { kind: tuning === "p_pi" ? "heater" : "modulator", mode, ...biasOf(part, settings) },
    warns,
  );
  applyDeviceLine(part, settings, problems, warns);
  if (!settings.given(tuning)) {
    const lack = tuning === "p_pi" ? "no heat reaches the mode" : "it has no doping";
    refuse(part, tuning, `gets no ${tuning} from the device ${quote(name)}, as ${lack}. Set it on the part.`);
  }
  return true;
}
