import { lazy } from "react";
import type { SweepSettings } from "../../../analyses/sweep-setup.ts";
import type { SweepResult } from "../../../analyses/sweep.ts";
import { own } from "../../../design/names.ts";
import { type Feature, analysisUi } from "../../extensions.ts";
import { newSweep } from "./model.ts";

/** A sweep of these waits to be asked, as each of its points takes long. */
const LONG = ["fdtd", "inverse_design", "optimize", "fit"];

export const feature: Feature = {
  order: 2,
  analyses: [
    analysisUi<SweepSettings, SweepResult>({
      type: "sweep",
      title: "Sweep",
      summary: "Curves and metrics of another analysis against one or two parameters.",
      live: ({ analyses }, { analysis }) => !LONG.includes(own(analyses, analysis ?? "")?.type ?? ""),
      create: newSweep,
      Form: lazy(async () => ({ default: (await import("./form.tsx")).SweepForm })),
      View: lazy(async () => ({ default: (await import("./view.tsx")).SweepView })),
      rename(settings, { target, scalar, element, analysis, metric }) {
        for (const axis of settings.vary) {
          axis.target = target(axis.target);
          for (const field of ["start", "stop", "points"] as const)
            if (axis[field] !== undefined) axis[field] = scalar(axis[field]);
          if (axis.values) axis.values = axis.values.map(scalar);
        }
        if (settings.curves) settings.curves = settings.curves.map(element);
        if (settings.metrics)
          settings.metrics = settings.metrics.map((name) => metric(name, settings.analysis));
        if (settings.analysis !== undefined) settings.analysis = analysis(settings.analysis);
      },
    }),
  ],
};
