import { useMemo } from "react";
import { type Band, bandOf, describeBand } from "../../../design/band.ts";
import { type GridSettings, covers, makeGrid } from "../../../design/grid.ts";
import type { Design } from "../../../design/schema.ts";
import { Scope } from "../../../design/scope.ts";
import type { SpectrumAxes } from "../../extensions.ts";
import type { PlotLayer } from "../../plot/figure.ts";
import { usePreferences } from "../../state/preferences.ts";
import { useLive } from "../spectrum/live.ts";

/** The band that a spectrum asks for. A faulty one has none, and reports that itself. */
export function askedBand({ analyses, parameters }: Design, name: string): Band | undefined {
  try {
    return bandOf(makeGrid(analyses[name] as GridSettings, new Scope(parameters)).frequency);
  } catch {
    return undefined;
  }
}

/** Says on the plot that it shows less than the range, where some part has no data for the rest. */
export function useNoDataLayer({ analysis }: SpectrumAxes): PlotLayer | undefined {
  const drawn = useLive((live) => live.drawn);
  const dark = usePreferences((preferences) => preferences.dark);
  return useMemo(() => {
    const asked = drawn && askedBand(drawn.request.design, analysis);
    if (!drawn || !asked) return undefined;
    const { band } = drawn.drawing;
    if (covers(band, asked.low) && covers(band, asked.high)) return undefined;
    const text = `No data outside ${describeBand(band)}`;
    // Beside the axis's title, where it hides no curve.
    const place = {
      xref: "paper",
      yref: "paper",
      x: 1,
      y: 0,
      xanchor: "right",
      yanchor: "top",
      yshift: -22,
    } as const;
    return {
      annotations: [{ ...place, text, showarrow: false, font: { color: dark ? "#f2b650" : "#9a5b00" } }],
    };
  }, [drawn, analysis, dark]);
}
