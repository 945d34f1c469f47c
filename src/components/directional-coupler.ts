import * as C from "../numerics/complex.ts";
import { INSERTION_LOSS, MODES, REFERENCE_FREQUENCY, amplitudeOfLoss } from "./common.ts";
import { GAP, SECTION_PARAMETERS } from "./cross-section.ts";
import { TWO_BY_TWO, guide } from "./drawing.ts";
import { N_EFF, N_GROUP, amplifies, delayLine, groupIndex } from "./propagation.ts";
import type { Component } from "./types.ts";

export const directionalCoupler: Component = {
  name: "directional_coupler",
  title: "Directional coupler",
  category: "Couplers",
  summary: "Two guides side by side. The length of their meeting sets the split.",
  keywords: "dc splitter 2x2 evanescent tap",
  equation:
    "x = sin²(π lᵢ / 2l_c)\nA = 10^(−loss/20) · exp(i 2π lₚ [n_eff f₀ + n_group (f − f₀)]/c)\nbar = √(1 − x) A,  cross = √x A exp(i cross_phase)",
  prefix: "dc",
  caption: "interaction_length",
  parameters: [
    {
      name: "interaction_length",
      unit: "µm",
      default: 10,
      min: 0,
      help: "Length lᵢ over which the guides meet.",
    },
    { name: "coupling_length", unit: "µm", default: 20, above: 0, help: "Length l_c for a full crossover." },
    ...SECTION_PARAMETERS,
    GAP,
    INSERTION_LOSS,
    {
      name: "propagation_length",
      unit: "µm",
      derived: "interaction_length",
      min: 0,
      help: "Length lₚ over which phase is gained.",
      advanced: true,
    },
    { ...N_EFF, default: 0, advanced: true },
    { ...N_GROUP, initial: undefined, advanced: true },
    { name: "cross_phase", unit: "°", default: 90, help: "Phase of the crossed wave.", advanced: true },
    {
      name: "isolation",
      unit: "",
      kind: "complex",
      default: 0,
      help: "Field that leaks between the two ports of one side.",
      advanced: true,
    },
    {
      name: "reflection",
      unit: "",
      kind: "complex",
      default: 0,
      help: "Field reflected at each port.",
      advanced: true,
    },
    REFERENCE_FREQUENCY,
    MODES,
  ],
  ports: TWO_BY_TWO,
  symbol: {
    width: 100,
    height: 60,
    shapes: [
      guide("M-50-20H-42C-28-20-28-4-14-4H14C28-4 28-20 42-20H50"),
      guide("M-50 20H-42C-28 20-28 4-14 4H14C28 4 28 20 42 20H50"),
    ],
  },
  model(settings, scatter) {
    const interaction = settings.real("interaction_length");
    const angle = (Math.PI * interaction) / (2 * settings.real("coupling_length"));
    const length = settings.given("propagation_length") ? settings.real("propagation_length") : interaction;
    const nGroup = groupIndex(settings, scatter);
    const { value, curve } = delayLine(
      settings.complex("n_eff"),
      nGroup,
      length,
      settings.referenceFrequency,
    );
    const common = C.scale(value, amplitudeOfLoss(settings.real("insertion_loss")));
    const crossPhase = settings.real("cross_phase");
    const bar = C.scale(common, Math.abs(Math.cos(angle)));
    const cross = C.mul(common, C.polar(Math.abs(Math.sin(angle)), (crossPhase * Math.PI) / 180));
    scatter.both("P0", "P2", bar, curve);
    scatter.both("P1", "P3", bar, curve);
    scatter.both("P0", "P3", cross, curve);
    scatter.both("P1", "P2", cross, curve);

    const [leaks, reflects] = [settings.given("isolation"), settings.given("reflection")];
    if (leaks) {
      scatter.both("P0", "P1", settings.complex("isolation"));
      scatter.both("P2", "P3", settings.complex("isolation"));
    }
    if (reflects) for (const { name } of TWO_BY_TWO) scatter.both(name, name, settings.complex("reflection"));
    if (leaks || reflects || Math.abs(crossPhase) !== 90 || amplifies(common)) scatter.checkGain();
  },
};
