import { LIMITS } from "../design/limits.ts";
import { elementName, splitElement, splitWave } from "../design/names.ts";
import { quote } from "../design/problem.ts";
import type { RawSettings } from "../design/schema.ts";
import { suggest } from "../design/suggest.ts";
import { portNames } from "./common.ts";
import { halvedBlock } from "./drawing.ts";
import type { Component, Parameter } from "./types.ts";

const DEFAULT_PORTS = "P0, P1";

/** A setting whose name is an S element, such as "P0->P1" or "P0@1->P1@0". */
export const isElementSetting = (name: string): boolean => splitElement(name) !== undefined;

function customFor(raw: RawSettings): Component {
  const names = portNames(raw.ports ?? DEFAULT_PORTS);
  const elements = Object.keys(raw).flatMap((setting) => {
    const waves = splitElement(setting);
    return waves ? [{ setting, ...waves }] : [];
  });
  const waves = elements.flatMap(({ from, to }) => [splitWave(from), splitWave(to)]);
  const modesOf = (name: string): number =>
    waves.reduce(
      (most, { port, mode }) => (port === name && mode < LIMITS.modes ? Math.max(most, mode + 1) : most),
      1,
    );
  const elementParameters = elements.map(({ setting, from, to }): Parameter => ({
    name: setting,
    unit: "",
    kind: "complex",
    default: 0,
    help: `Field from ${from} to ${to}. It may use wavelength (µm) and frequency (Hz).`,
  }));
  return {
    name: "custom",
    title: "Custom component",
    category: "Other",
    summary: "Your own ports, with S elements as expressions of wavelength.",
    keywords: "user formula expression matrix",
    equation: 'Each setting "from->to" is one S element, such as\nP0->P1 = exp(2j·pi·2.4·100/wavelength)',
    prefix: "u",
    parameters: [
      {
        name: "ports",
        unit: "",
        kind: "text",
        default: DEFAULT_PORTS,
        help: "Port names, with commas between.",
      },
      {
        name: "reciprocal",
        unit: "",
        kind: "flag",
        default: true,
        help: "Each element also holds the other way, unless that way is set too.",
      },
      ...elementParameters,
    ],
    ...halvedBlock(
      names.map((name) => ({ name, modes: modesOf(name) })),
      "S(λ)",
    ),
    model(settings, scatter) {
      const reserved = names.find((name) => /^_|@|->/.test(name));
      if (reserved)
        scatter.refuse(
          `has a port ${quote(reserved)}. A port's name cannot start with _ or hold @ or ->.`,
          "ports",
        );
      const given = elements.filter(({ setting }) => settings.given(setting));
      const set = new Set<string>();
      for (const { setting, from, to } of given) {
        for (const { port, mode } of [splitWave(from), splitWave(to)]) {
          if (!names.includes(port))
            scatter.refuse(`has no port ${quote(port)}.${suggest(port, names)}`, setting);
          if (mode >= LIMITS.modes)
            scatter.refuse(`can have at most ${LIMITS.modes} modes at a port.`, setting);
        }
        if (set.has(elementName(from, to))) scatter.refuse(`sets ${elementName(from, to)} twice.`, setting);
        set.add(elementName(from, to));
      }
      for (const { setting, from, to } of given) {
        const twoWay = from === to || (settings.flag("reciprocal") && !set.has(elementName(to, from)));
        scatter[twoWay ? "both" : "oneWay"](from, to, settings.complex(setting));
      }
      scatter.checkGain();
    },
  };
}

const example = customFor({ "P0->P1": 1 });

export const custom: Component = {
  ...example,
  parameters: example.parameters.map((parameter) =>
    isElementSetting(parameter.name) ? { ...parameter, initial: "exp(2j*pi*2.44*10/wavelength)" } : parameter,
  ),
  variant: customFor,
};
