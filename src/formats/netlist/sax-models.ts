import type { InstanceSettings } from "../../components/settings.ts";
import { C0 } from "../../design/constants.ts";
import { PERFECT_ISOLATION } from "./generic-models.ts";

export interface SaxInstance {
  component: string;
  settings: Record<string, unknown>;
}

/** One of SAX's models that gives the same S as a part. `ports` are its names for P0, P1…. */
export interface SaxModel extends SaxInstance {
  ports: readonly string[];
  /** Two-port models to follow each output, for the loss and delay that the model lacks. */
  after?: SaxInstance[];
}

type Settings = InstanceSettings;

const IN_LINE = ["in0", "out0"];
const TWO_BY_TWO = ["in0", "in1", "out0", "out1"];

/** SAX's guide is linear in frequency, as ours is without dispersion, so a phase and a loss fold into it. */
function straight(settings: Settings, length: number, loss = 0, phase = 0, perLength = 0): SaxInstance {
  const wl0 = C0 / settings.referenceFrequency;
  const index = settings.complex("n_eff");
  const absorbed = (40 * Math.PI * index.im) / (wl0 * Math.LN10);
  const spread = (amount: number): number => (amount === 0 ? 0 : amount / length);
  return {
    component: "straight",
    settings: {
      length,
      wl0,
      neff: index.re + spread((phase * wl0) / (2 * Math.PI)),
      ng: settings.given("n_group") ? settings.real("n_group") : index.re,
      loss_dB_cm: 1e4 * (perLength + absorbed + spread(loss)),
    },
  };
}

const anySet = (settings: Settings, ...names: string[]): boolean =>
  names.some(
    (name) => settings.given(name) && Math.hypot(settings.complex(name).re, settings.complex(name).im) > 0,
  );

function guide(settings: Settings, length: number, loss: number, phase = 0): SaxModel | undefined {
  if (anySet(settings, "dispersion", "dispersion_slope", "dn_dT", "dL_dT", "voltage")) return undefined;
  if (length === 0 && (loss !== 0 || phase !== 0)) return undefined;
  return { ...straight(settings, length, loss, phase, settings.real("propagation_loss")), ports: IN_LINE };
}

const lossOf = (settings: Settings): SaxInstance[] =>
  anySet(settings, "insertion_loss")
    ? [{ component: "attenuator", settings: { loss: settings.real("insertion_loss") } }]
    : [];

const coupler = (settings: Settings, coupling: number, delay: SaxInstance[] = []): SaxModel => ({
  component: "coupler_ideal",
  settings: { coupling },
  ports: TWO_BY_TWO,
  after: [...delay, ...lossOf(settings)],
});

function directionalCoupler(settings: Settings): SaxModel | undefined {
  if (anySet(settings, "isolation", "reflection") || settings.real("cross_phase") !== 90) return undefined;
  const length = settings.real("interaction_length");
  const path = settings.given("propagation_length") ? settings.real("propagation_length") : length;
  const delay = anySet(settings, "n_eff", "n_group") ? [straight(settings, path)] : [];
  return coupler(settings, Math.sin((Math.PI * length) / (2 * settings.real("coupling_length"))) ** 2, delay);
}

const splitter = (settings: Settings): SaxModel => ({
  component: "splitter_ideal",
  settings: { coupling: 1 - settings.real("ratio") },
  ports: ["in0", "out0", "out1"],
  after: lossOf(settings),
});

/** SAX's one-way models have these port names whatever its naming strategy. */
const oneWay =
  (component: string, ports: string[]) =>
  (settings: Settings): SaxModel => ({
    component,
    ports,
    settings: {
      insertion_loss_dB: settings.real("insertion_loss"),
      isolation_dB: settings.given("isolation") ? settings.real("isolation") : PERFECT_ISOLATION,
    },
  });

function bend(settings: Settings): SaxModel | undefined {
  const degrees = Math.abs(settings.real("angle"));
  return guide(
    settings,
    (settings.real("radius") * degrees * Math.PI) / 180,
    (settings.real("bend_loss") * degrees) / 90,
  );
}

function gratingCoupler(settings: Settings): SaxModel | undefined {
  if (settings.given("return_loss")) return undefined;
  const values = {
    wl0: settings.real("center_wavelength"),
    bandwidth: settings.real("bandwidth"),
    loss: settings.real("insertion_loss"),
  };
  return { component: "grating_coupler", settings: values, ports: ["out0", "in0"] };
}

/** For each of our components, its equal among SAX's models, if these settings have one. */
export const SAX_MODELS: Readonly<Record<string, (settings: Settings) => SaxModel | undefined>> = {
  waveguide: (settings) => guide(settings, settings.real("length"), settings.real("extra_loss")),
  bend,
  thermal_phase_shifter: (settings) =>
    guide(
      settings,
      settings.real("length"),
      settings.real("extra_loss"),
      (Math.PI * settings.real("power")) / settings.real("p_pi") + settings.real("phase"),
    ),
  coupler: (settings) => coupler(settings, settings.real("coupling")),
  mmi_2x2: (settings) => coupler(settings, 1 / (1 + 10 ** (settings.real("imbalance") / 10))),
  directional_coupler: directionalCoupler,
  y_splitter: splitter,
  mmi_1x2: splitter,
  grating_coupler: gratingCoupler,
  crossing: (settings) =>
    settings.given("crosstalk")
      ? undefined
      : { component: "crossing_ideal", settings: {}, ports: TWO_BY_TWO, after: lossOf(settings) },
  attenuator: (settings) => ({
    component: "attenuator",
    settings: { loss: settings.real("attenuation") },
    ports: IN_LINE,
  }),
  isolator: oneWay("isolator", ["o1", "o2"]),
  circulator: oneWay("circulator", ["o1", "o2", "o3"]),
};
