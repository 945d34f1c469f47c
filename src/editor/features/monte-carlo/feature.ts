import { lazy } from "react";
import type { MonteCarloSettings } from "../../../analyses/monte-carlo/schema.ts";
import { type Feature, analysisUi } from "../../extensions.ts";
import { createStudy, renameInStudy } from "./model.ts";

export const feature: Feature = {
  order: 3,
  analyses: [
    analysisUi<MonteCarloSettings, never>({
      type: "monte_carlo",
      title: "Monte Carlo",
      summary: "Spread and yield when values vary at random, or over corners.",
      create: createStudy,
      Form: lazy(() => import("./form.tsx")),
      Panel: lazy(() => import("./panel.tsx")),
      rename: renameInStudy,
    }),
  ],
};
