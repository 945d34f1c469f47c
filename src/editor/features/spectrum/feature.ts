import { useEffect } from "react";
import type { SpectrumSettings } from "../../../analyses/metrics/schema.ts";
import { emptyDesign } from "../../../design/empty.ts";
import { type Feature, analysisUi } from "../../extensions.ts";
import { keepViews } from "../../plot/view.ts";
import { RUN } from "../../results/run-key.ts";
import { followInMetrics } from "../metrics/rename.ts";
import { COLOUR_WIRES, followCursor, useCursorLayer } from "./cursor.ts";
import { SpectrumForm } from "./form.tsx";
import { followDesign } from "./live.ts";
import { SpectrumPanel } from "./panel.tsx";
import { PIN } from "./pins.tsx";

function LiveSpectrum(): null {
  useEffect(() => followDesign(), []);
  useEffect(() => followCursor(), []);
  useEffect(() => keepViews(), []);
  return null;
}

export const feature: Feature = {
  order: 0,
  actions: [RUN, PIN, COLOUR_WIRES],
  analyses: [
    analysisUi<SpectrumSettings, never>({
      type: "spectrum",
      title: "Spectrum",
      summary: "Transmission, phase and group delay against wavelength.",
      create: () => emptyDesign().analyses.spectrum as SpectrumSettings,
      Form: SpectrumForm,
      Panel: SpectrumPanel,
      rename(settings, renaming) {
        const { scalar } = renaming;
        const range = settings.wavelength ?? settings.frequency;
        if (range)
          Object.assign(range, {
            start: scalar(range.start),
            stop: scalar(range.stop),
            points: scalar(range.points),
          });
        followInMetrics(settings, renaming);
      },
    }),
  ],
  useSpectrumLayer: useCursorLayer,
  Host: LiveSpectrum,
};
