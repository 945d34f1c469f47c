import { lazy } from "react";
import type { PhysicsResult } from "../../../analyses/physics/results.ts";
import { type Feature, analysisUi } from "../../extensions.ts";
import { openSectionName } from "../device/state.ts";
import { ANALYSES, type PhysicsSettings, type PhysicsType, firstSettings, renameIn } from "./settings.ts";

const Form = lazy(() => import("./form.tsx"));
const View = lazy(() => import("./view.tsx"));

export const feature: Feature = {
  order: 51,
  analyses: (Object.keys(ANALYSES) as PhysicsType[]).map((type) =>
    analysisUi<PhysicsSettings, PhysicsResult>({
      type,
      ...ANALYSES[type],
      live: true,
      reads: ["parameters", "materials", "cross_sections"],
      create: (design) => firstSettings(type, design, openSectionName()),
      Form,
      View,
      rename: renameIn,
    }),
  ),
};
