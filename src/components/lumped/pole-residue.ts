import { formatComplex } from "../../design/format-number.ts";
import { LIMITS } from "../../design/limits.ts";
import { splitWave } from "../../design/names.ts";
import { quote } from "../../design/problem.ts";
import type { RawSettings } from "../../design/schema.ts";
import { suggest } from "../../design/suggest.ts";
import * as C from "../../numerics/complex.ts";
import { sampleElement } from "../../numerics/vector-fit/model.ts";
import { portNames } from "../common.ts";
import { halvedBlock } from "../drawing.ts";
import type { Component, Parameter, Settings } from "../types.ts";
import {
  type PoleResidue,
  type Refuse,
  delaySetting,
  elementSettings,
  readList,
  readPoleResidue,
} from "./pole-residue-settings.ts";
import { type Equations, addStates } from "./states.ts";
import { type ElectricalComponent, GROUND, type Stamp, type Unknown } from "./types.ts";

const edge = (name: string, which: string): Parameter => ({
  name,
  unit: "Hz",
  derived: "no limit",
  min: 0,
  advanced: true,
  shared: true,
  help: `The ${which} frequency at which the model holds.`,
});

const PARAMETERS: Parameter[] = [
  {
    name: "domain",
    unit: "",
    kind: "choice",
    choices: ["optical", "electrical"],
    default: "optical",
    help: "The kind of its ports.",
  },
  { name: "ports", unit: "", kind: "text", default: "P0, P1", help: "Port names, with commas between." },
  {
    name: "poles",
    unit: "",
    kind: "text",
    default: "",
    help: "Complex numbers with commas between, in rad/s when h is ±2π.",
  },
  {
    name: "frequency_scaling",
    unit: "",
    default: 2 * Math.PI,
    shared: true,
    help: "h. With 2π for an electrical model and −2π for an optical one, stable poles have a real part below zero.",
  },
  {
    name: "center_frequency",
    unit: "Hz",
    default: 0,
    min: 0,
    shared: true,
    help: "f₀. A wavelength such as 1550 nm may be typed.",
  },
  {
    name: "reciprocal",
    unit: "",
    kind: "flag",
    default: true,
    help: "Each element also holds the other way, unless that way is set too.",
  },
  edge("min_frequency", "lowest"),
  edge("max_frequency", "highest"),
];

const Z0: Parameter = {
  name: "z0",
  unit: "",
  kind: "text",
  default: "50",
  help: "Reference resistance in Ω: one for all ports, or one for each with commas between.",
};

type Receiver = Pick<Stamp, "limitBand" | "warn" | "refuse">;

/** With V = √R (a + b) and I = (a − b)/√R at each port, the unknown is a, and its equation is Σ S·a + a − V/√R = 0. */
function stampWaves(
  { model, paths }: PoleResidue,
  names: string[],
  resistances: number[],
  stamp: Stamp,
): void {
  const incident = (port: string): Unknown => `_wave ${port}`;
  let count = 0;
  const equations: Equations<Unknown> = {
    add: (...term) => stamp.add(...term),
    delayed: (...term) => stamp.delayed(...term),
    newUnknown: () => `_state ${++count}`,
  };
  names.forEach((port, i) => {
    const root = Math.sqrt(resistances[i]);
    stamp.admittance(port, GROUND, -1 / resistances[i]);
    stamp.add(port, incident(port), 2 / root);
    stamp.add(incident(port), incident(port), 1);
    stamp.add(incident(port), port, -1 / root);
    const outputs = paths.flatMap(({ from, to, both }, element) => {
      const [start, end] = [splitWave(from).port, splitWave(to).port];
      const reached = start === port ? end : both && end === port ? start : undefined;
      return reached === undefined ? [] : [{ row: incident(reached), element, gain: 1 }];
    });
    if (outputs.length > 0) addStates(equations, model, incident(port), outputs);
  });
}

function poleResidueFor(raw: RawSettings): Component | ElectricalComponent {
  const electrical = raw.domain === "electrical";
  const names = portNames(raw.ports ?? "P0, P1");
  const elements = elementSettings(raw);
  const waves = elements.flatMap(({ setting, from, to }) =>
    [from, to].map((wave) => ({ setting, ...splitWave(wave) })),
  );
  const mostModes = electrical ? 1 : LIMITS.modes;
  const modesOf = (name: string): number =>
    waves.reduce(
      (most, { port, mode }) => (port === name && mode < mostModes ? Math.max(most, mode + 1) : most),
      1,
    );

  function read(settings: Settings, receiver: Receiver): PoleResidue {
    const refuse: Refuse = (message, setting) => receiver.refuse(message, setting);
    const reserved = names.find((name) => /^_|@|->/.test(name));
    if (reserved)
      refuse(`has a port ${quote(reserved)}. A port's name cannot start with _ or hold @ or ->.`, "ports");
    for (const { setting, port, mode } of waves) {
      if (!names.includes(port)) refuse(`has no port ${quote(port)}.${suggest(port, names)}`, setting);
      if (mode >= mostModes) refuse(`has no mode ${mode} at port ${quote(port)}.`, setting);
    }
    const found = readPoleResidue(settings, elements, refuse);
    const unstable = found.model.poles.findIndex(({ re }) => re >= 0);
    if (unstable >= 0) {
      const rule = `With frequency_scaling ${electrical ? "2π" : "−2π"}, a stable ${electrical ? "electrical" : "optical"} model has poles with real parts below zero.`;
      receiver.warn("unstable", `has a pole that does not decay in time. ${rule}`, "poles");
    }
    if (settings.given("min_frequency") || settings.given("max_frequency")) {
      const [low, high] = ["min_frequency", "max_frequency"].map((name) =>
        settings.given(name) ? settings.real(name) : undefined,
      );
      if ((low ?? 0) > (high ?? Infinity))
        refuse("has a min_frequency above its max_frequency.", "min_frequency");
      receiver.limitBand({ low: low ?? 0, high: high ?? Infinity }, "its fit");
    }
    return found;
  }

  const described = {
    name: "pole_residue",
    title: "Pole-residue model",
    category: "Other",
    summary: "S parameters as poles and residues, optical or electrical. A vector fit makes one.",
    keywords: "rational vector fit macromodel filter lorentzian",
    equation: 'S = Σ rₙ/(i·h·(f − f₀) − pₙ) + r_N, after a delay\nEach setting "from->to" lists r₀ to r_N.',
    prefix: "pr",
    parameters: [
      ...PARAMETERS,
      ...(electrical || "z0" in raw ? [Z0] : []),
      ...elements.flatMap(({ setting, from, to }): Parameter[] => [
        {
          name: setting,
          unit: "",
          kind: "text",
          help: `From ${from} to ${to}: a residue for each pole, then the constant.`,
          derived: "zero",
        },
        {
          name: delaySetting(setting),
          unit: "s",
          default: 0,
          min: 0,
          shared: true,
          advanced: true,
          help: `Delay from ${from} to ${to}.`,
        },
      ]),
    ],
    ...halvedBlock(
      names.map((name) => ({ name, modes: modesOf(name), kind: electrical ? "electrical" : "optical" })),
      "Σ r/(s−p)",
    ),
  } satisfies Omit<Component, "model">;

  if (electrical) {
    return {
      ...described,
      model: () => undefined,
      stamp(settings, stamp) {
        const listed = readList(settings, "z0", "Ω", (message, setting) => stamp.refuse(message, setting));
        if (listed.length !== 1 && listed.length !== names.length)
          stamp.refuse(`needs one z0, or one for each of its ${names.length} ports.`, "z0");
        const faulty = listed.find(({ re, im }) => !(re > 0) || im !== 0);
        if (faulty) stamp.refuse(`needs a real z0 above zero, not ${formatComplex(faulty)}.`, "z0");
        stampWaves(
          read(settings, stamp),
          names,
          names.map((_, i) => (listed[i] ?? listed[0]).re),
          stamp,
        );
      },
    };
  }
  return {
    ...described,
    model(settings, scatter) {
      if (settings.given("z0")) scatter.warn("unused", "is optical, so its z0 has no effect.", "z0");
      const { model, paths } = read(settings, scatter);
      paths.forEach(({ from, to, both }, k) => {
        scatter[both ? "both" : "oneWay"](from, to, C.ONE, {
          kind: "sampled",
          fill: (frequency, out) => sampleElement(model, k, frequency, out),
        });
      });
      scatter.checkGain();
    },
  };
}

/** A band-pass filter, 200 GHz wide. */
const START: RawSettings = {
  poles: "-2*pi*100e9",
  frequency_scaling: "-2*pi",
  center_frequency: "1550 nm",
  "P0->P1": "2*pi*100e9, 0",
};
const example = poleResidueFor({ ...START, z0: null });

export const poleResidue: Component = {
  ...example,
  parameters: example.parameters.map((parameter) => ({ ...parameter, initial: START[parameter.name] })),
  variant: poleResidueFor,
};
