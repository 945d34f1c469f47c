import { lazy } from "react";
import type { ModesResult } from "../../../analyses/device/modes-result.ts";
import type { ModesSettings } from "../../../analyses/device/modes-settings.ts";
import { type Feature, analysisUi } from "../../extensions.ts";
import { openSectionName } from "../device/state.ts";
import { modesOf } from "./settings.ts";

const SCALARS = ["wavelength", "count", "target", "bend_radius"] as const;

export const feature: Feature = {
  order: 50,
  analyses: [
    analysisUi<ModesSettings, ModesResult>({
      type: "modes",
      title: "Modes",
      summary: "Indices, losses and fields of the modes of a cross-section.",
      live: true,
      reads: ["parameters", "materials", "cross_sections"],
      create: (design) => modesOf(design, openSectionName()),
      Form: lazy(() => import("./form.tsx")),
      View: lazy(() => import("./view.tsx")),
      rename(settings, { scalar, target }) {
        for (const key of SCALARS) if (settings[key] !== undefined) settings[key] = scalar(settings[key]);
        const { vary } = settings;
        if (!vary) return;
        vary.target = target(vary.target);
        for (const key of ["start", "stop", "points"] as const)
          if (vary[key] !== undefined) vary[key] = scalar(vary[key]);
        if (vary.values) vary.values = vary.values.map((value) => scalar(value));
      },
    }),
  ],
};
