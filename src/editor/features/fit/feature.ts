import { lazy } from "react";
import type { FitSettings } from "../../../analyses/fit/settings.ts";
import { mapKeys } from "../../edits/records.ts";
import { type Feature, analysisUi } from "../../extensions.ts";

export const feature: Feature = {
  order: 3.2,
  analyses: [
    analysisUi<FitSettings, never>({
      type: "fit",
      title: "Fit to a measurement",
      summary: "Finds the values that make the circuit match a measured spectrum.",
      create: ({ measurements = {} }) => ({ type: "fit", measurement: Object.keys(measurements).at(-1) }),
      Form: lazy(async () => ({ default: (await import("./form.tsx")).FitForm })),
      Panel: lazy(() => import("./panel.tsx")),
      rename(settings, { target, element, scalar }) {
        const { vary, channels = {}, window = {} } = settings;
        for (const ends of [window, ...Object.values(vary ?? {})] as Record<
          string,
          string | number | undefined
        >[])
          for (const [end, value] of Object.entries(ends)) if (value !== undefined) ends[end] = scalar(value);
        for (const [channel, shown] of Object.entries(channels)) channels[channel] = element(shown);
        if (vary && Object.keys(vary).some((name) => target(name) !== name))
          settings.vary = mapKeys(vary, target);
      },
    }),
  ],
};
