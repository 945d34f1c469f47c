import { lazy } from "react";
import type { InverseSettings } from "../../../analyses/wave/inverse-settings.ts";
import { type Feature, analysisUi } from "../../extensions.ts";
import { createInverse, renameInInverse } from "./model.ts";

export const feature: Feature = {
  order: 61,
  forgetDesign: async (id) => (await import("./kept.ts")).forget(id),
  analyses: [
    analysisUi<InverseSettings, never>({
      type: "inverse_design",
      title: "Inverse design",
      summary: "Improve the shape of a layout cell by the adjoint gradients of a 2D solve.",
      create: createInverse,
      Form: lazy(() => import("./form.tsx")),
      Panel: lazy(() => import("./panel.tsx")),
      rename: renameInInverse,
    }),
  ],
};
