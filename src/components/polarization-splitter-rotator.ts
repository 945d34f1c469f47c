import { ONE_BY_TWO, body, guide, line, solid } from "./drawing.ts";
import type { Component, Parameter } from "./types.ts";

const WAVES = ["P0@0", "P0@1", "P1@0", "P1@1", "P2@0", "P2@1"];

const UPPER_TRIANGLE = WAVES.flatMap((_, row) =>
  WAVES.slice(row).map((__, k) => ({ name: `s${row}${row + k}`, row, column: row + k })),
);

const ELEMENTS = UPPER_TRIANGLE.map(({ name, row, column }): Parameter => {
  const main = name === "s02" || name === "s14";
  const help = `Field between ${WAVES[row]} and ${WAVES[column]}.`;
  return { name, unit: "", kind: "complex", default: main ? 1 : 0, help, advanced: !main };
});

const withOutputModes = (outputModes: number): Component => ({
  name: "polarization_splitter_rotator",
  title: "Polarisation splitter-rotator",
  category: "Polarisation",
  summary: "Sends TE to P1, and TM to P2 as TE. Any symmetric matrix may be set.",
  keywords: "psr polarization diversity te tm",
  equation: "A symmetric 6 × 6 matrix s over\n(P0@0, P0@1, P1@0, P1@1, P2@0, P2@1)",
  prefix: "psr",
  parameters: [
    ...ELEMENTS,
    {
      name: "output_mode",
      unit: "",
      kind: "integer",
      default: 0,
      min: 0,
      max: 1,
      shared: true,
      help: "Which rows become P1@0 and P2@0: 0 keeps rows 2 and 4, and 1 keeps rows 3 and 5.",
    },
    {
      name: "two_mode_outputs",
      unit: "",
      kind: "flag",
      default: false,
      help: "Keeps both modes at P1 and P2, so that the whole matrix is used.",
    },
  ],
  ports: ONE_BY_TWO.map((port, i) => ({ ...port, modes: i === 0 ? 2 : outputModes })),
  symbol: {
    width: 80,
    height: 60,
    shapes: [
      guide("M-40 0H-22M22-20H40M22 20H40"),
      body("M-22-10L22-28V28L-22 10z"),
      line("M-22 0L22-20M2 14A7 7 0 1 1 15 10"),
      solid("M14 17l-3-8l8 1z"),
    ],
  },
  model(settings, scatter) {
    const kept = settings.real("output_mode");
    if (outputModes === 2 && kept !== 0) {
      scatter.warn("no-effect", "keeps both output modes, so output_mode does nothing.", "output_mode");
    }
    const waveOf = (row: number): string | undefined => {
      if (row < 2 || outputModes === 2) return WAVES[row];
      return row % 2 === kept ? WAVES[row - kept] : undefined;
    };
    for (const { name, row, column } of UPPER_TRIANGLE) {
      const [from, to, value] = [waveOf(row), waveOf(column), settings.complex(name)];
      if (from && to) scatter.both(from, to, value);
      else if (settings.given(name) && (value.re !== 0 || value.im !== 0)) {
        const message = `drops the output mode that ${name} reaches, so that light is lost. Set two_mode_outputs to keep it.`;
        scatter.warn("mode-lost", message, name);
      }
    }
    scatter.checkGain();
  },
});

const [singleMode, twoMode] = [withOutputModes(1), withOutputModes(2)];

export const polarizationSplitterRotator: Component = {
  ...singleMode,
  variant: (settings) => (settings.two_mode_outputs === true ? twoMode : singleMode),
};
