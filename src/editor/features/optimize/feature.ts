import { lazy } from "react";
import type { OptimizeSettings } from "../../../analyses/optimize/schema.ts";
import { type Feature, analysisUi } from "../../extensions.ts";
import { useMaskLayer } from "./mask.ts";
import { createSearch, renameInSearch } from "./model.ts";

export const feature: Feature = {
  order: 3.1,
  analyses: [
    analysisUi<OptimizeSettings, never>({
      type: "optimize",
      title: "Optimise",
      summary: "Tune values toward goals on metrics, or into a spectral mask.",
      create: createSearch,
      Form: lazy(() => import("./form.tsx")),
      Panel: lazy(() => import("./panel.tsx")),
      rename: renameInSearch,
    }),
  ],
  useSpectrumLayer: useMaskLayer,
};
