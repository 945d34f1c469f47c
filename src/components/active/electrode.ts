import { C0 } from "../../design/constants.ts";
import * as C from "../../numerics/complex.ts";
import type { Complex } from "../../numerics/complex.ts";
import { GROUND, type Stamp } from "../lumped/types.ts";
import type { Parameter, Scatter, Settings } from "../types.ts";
import { type Arm, arm } from "./modulation.ts";
import type { Electrode, Modulator } from "./types.ts";

const MOST_TAPS = 16384;

const LINE: Parameter[] = [
  {
    name: "n_rf",
    unit: "",
    kind: "complex",
    default: 4,
    help: "Index of the electrical wave. An imaginary part of either sign is loss.",
  },
  {
    name: "rf_propagation_loss",
    unit: "dB/µm",
    default: 0,
    min: 0,
    help: "Loss per length of the electrical wave.",
  },
  { name: "z0", unit: "Ω", kind: "complex", default: 50, above: 0, help: "Impedance Z₀ of the line." },
  { name: "z_load", unit: "Ω", kind: "complex", derived: "z0", help: "Impedance Z_L that ends the line." },
  {
    name: "z_source",
    unit: "Ω",
    kind: "complex",
    derived: "that of what is wired to E0",
    help: "Impedance Z_S that feeds the line. With it, E0 only senses the open-circuit voltage.",
    advanced: true,
  },
];

export const ELECTRODE_PARAMETERS: readonly Parameter[] = [
  ...LINE.map((parameter) => ({ ...parameter, electrical: true })),
  {
    name: "fir_taps",
    unit: "",
    kind: "integer",
    default: 4096,
    min: 1,
    max: MOST_TAPS,
    shared: true,
    help: "The most time steps over which the line's response is kept.",
    advanced: true,
  },
];

/** The network sees a resistance. The line's true impedance is put in its place afterwards. */
const stampedLoad = (settings: Settings): number =>
  settings.dependsOnWavelength("z0") ? 50 : C.abs(settings.complex("z0"));

export function stampElectrode(settings: Settings, stamp: Stamp): void {
  // The source "echo" is at rest in a run. It serves to measure the impedance of the network.
  stamp.sense("drive", "E0");
  if (settings.given("z_source")) return;
  stamp.voltageSource("echo", "E0", GROUND, stampedLoad(settings));
  stamp.follow("echo", "_echo", (frequency) => {
    const line = electrodeActivity(settings, (...fault) => stamp.refuse(...fault)).electrode!.at(settings);
    return C.sub(inputImpedance(line, frequency), C.complex(line.stamped));
  });
}

/** γℓ: the loss in nepers and the phase along the line. */
function exponentAlong({ length, index, loss }: Electrode, frequency: number): Complex {
  const omega = 2 * Math.PI * frequency;
  const decay = (loss * Math.LN10) / 20 + (omega * Math.abs(index.im)) / C0;
  return C.complex(decay * length, (omega * index.re * length) / C0);
}

export function inputImpedance(line: Electrode, frequency: number): Complex {
  const [{ z0, load }, tanh] = [line, C.tanh(exponentAlong(line, frequency))];
  return C.mul(z0, C.div(C.add(load, C.mul(z0, tanh)), C.add(z0, C.mul(load, tanh))));
}

export function electrodeActivity(settings: Settings, refuse: Scatter["refuse"]): Modulator {
  function impedance(rf: Settings, name: string): Complex | undefined {
    const z = rf.given(name) || name === "z0" ? rf.complex(name) : undefined;
    if (z && (z.re < 0 || (name === "z0" && z.re === 0)))
      refuse(`needs a ${name} whose real part is positive.`, name);
    return z;
  }
  function at(rf: Settings): Electrode {
    const z0 = impedance(rf, "z0")!;
    if (rf.complex("n_rf").re < 0) refuse("needs an n_rf whose real part is not negative.", "n_rf");
    return {
      length: rf.real("length"),
      index: rf.complex("n_rf"),
      loss: rf.real("rf_propagation_loss"),
      z0,
      load: impedance(rf, "z_load") ?? z0,
      source: impedance(rf, "z_source"),
      stamped: stampedLoad(rf),
    };
  }
  return { kind: "modulator", timeConstant: 0, electrode: { at, taps: settings.real("fir_taps") } };
}

export function travellingArm(settings: Settings, scatter: Scatter, share = 1): Arm {
  if (!settings.given("n_group") && settings.dependsOnWavelength("n_rf")) {
    scatter.refuse("has an n_rf that varies with frequency, so it needs an n_group of its own.", "n_group");
  }
  const nGroup = settings.given("n_group") ? settings.real("n_group") : settings.complex("n_rf").re;
  const { modulation, ...guide } = arm(settings, nGroup, share);
  return { ...guide, modulation: { ...modulation, transit: (nGroup * settings.real("length")) / C0 } };
}

/** The mean of exp(−a − (b − a)u) for u from 0 to 1. */
function meanDecay(a: Complex, b: Complex): Complex {
  const [start, end] = [a, b].map((exponent) => C.exp(C.scale(exponent, -1)));
  const span = C.sub(b, a);
  return C.abs(span) < 1e-5 ? C.scale(C.add(start, end), 0.5) : C.div(C.sub(start, end), span);
}

/**
 * The voltage that light meets on its way, averaged over the length and timed by its exit, for one volt at
 * the stamped port. Signs are electrical. `echo` is Z_S/(Z_S + R), with R the stamped load.
 */
export function electrodeResponse(
  line: Electrode,
  frequency: number,
  transit: number,
  echo: Complex,
): Complex {
  const { z0, load, source, stamped } = line;
  const [omega, along] = [2 * Math.PI * frequency, exponentAlong(line, frequency)];
  const [light, thereAndBack] = [C.complex(0, omega * transit), C.scale(along, 2)];
  const reflection = C.div(C.sub(load, z0), C.add(load, z0));
  const mean = C.add(
    meanDecay(light, along),
    C.mul(reflection, meanDecay(C.add(light, thereAndBack), along)),
  );
  // Z_S and Z₀, both times 1 − echo, which stays finite when the network is open.
  const [zs, zl] = source ? [source, z0] : [C.scale(echo, stamped), C.mul(z0, C.sub(C.ONE, echo))];
  const returned = C.mul(reflection, C.exp(C.scale(thereAndBack, -1)));
  return C.div(C.mul(z0, mean), C.sub(C.add(zs, zl), C.mul(C.sub(zs, zl), returned)));
}

/** The voltage of the wave that the source sends, for one volt at the stamped port. The nonlinearity acts on it. */
export const incidentShare = ({ source }: Electrode, echoAtDc: number): number =>
  source ? 0.5 : echoAtDc < 0.99 ? 0.5 / (1 - echoAtDc) : 1;
