import { useMemo } from "react";
import { bandOf } from "../../../design/band.ts";
import { type GridSettings, makeGrid } from "../../../design/grid.ts";
import { own } from "../../../design/names.ts";
import { problemsOf } from "../../../design/problem.ts";
import type { Design } from "../../../design/schema.ts";
import { Scope } from "../../../design/scope.ts";
import { useShallow } from "zustand/react/shallow";
import type { SpectrumAxes } from "../../extensions.ts";
import type { PlotLayer, Trace } from "../../plot/figure.ts";
import { useEditor } from "../../state/store.ts";
import { channelColour, useLoadedMeasurements } from "./curves.ts";
import { thinnedForZoom } from "./thin.ts";

/** The shortest and longest wavelength of a spectrum, or all there are while its grid has a fault. */
export function bandOfSpectrum({ analyses, parameters }: Design, analysis: string): [number, number] {
  try {
    const { wavelength, frequency } = (own(analyses, analysis) ?? {}) as GridSettings;
    const ends = {
      wavelength: wavelength && { ...wavelength, points: 2 },
      frequency: frequency && { ...frequency, points: 2 },
    };
    const { low, high } = bandOf(makeGrid(ends, new Scope(parameters)).wavelength);
    return [low - 1e-12, high + 1e-12];
  } catch (caught) {
    problemsOf(caught);
    return [0, Infinity];
  }
}

export const useSpectrumBand = (analysis: string): [number, number] =>
  useEditor(
    useShallow(({ design }) => (design.measurements ? bandOfSpectrum(design, analysis) : [0, Infinity])),
  );

/** Nothing here depends on the circuit, so a slider's move only redraws the few points that are kept. */
export function useMeasuredLayer({ analysis, quantity, xOf, zoom }: SpectrumAxes): PlotLayer | undefined {
  const all = useLoadedMeasurements();
  const band = useSpectrumBand(analysis);
  return useMemo(() => {
    if (all.length === 0 || (quantity !== "dB" && quantity !== "linear")) return undefined;
    const data = all.flatMap(({ name, stored, curves }, m) => {
      if (!curves) return [];
      const x = curves.wavelength.map(xOf);
      return curves.channels.flatMap((channel, c): Trace[] => {
        if (stored.channels[c].hidden) return [];
        const { offset_db: offset = 0, remove_envelope: flat } = stored;
        const levels = channel.power.map((level, i) => level + offset - (flat ? curves.envelope[i] : 0));
        const points = thinnedForZoom(x, levels, zoom, band.map(xOf));
        if (quantity === "linear") points.y = points.y.map((level) => 10 ** (level / 10));
        const label = all.length > 1 ? `${name}: ${channel.name}` : `measured ${channel.name}`;
        return [
          {
            type: "scatter",
            mode: "lines",
            name: label,
            ...points,
            line: { color: channelColour(all, m, c), width: 1 },
          },
        ];
      });
    });
    return { data };
  }, [all, band, quantity, xOf, zoom]);
}
