import { useMemo } from "react";
import { C0 } from "../../../design/constants.ts";
import { type Band, type GridSettings, bandOf, covers, makeGrid } from "../../../design/grid.ts";
import type { Design } from "../../../design/schema.ts";
import { Scope } from "../../../design/scope.ts";
import type { SpectrumAxes } from "../../extensions.ts";
import type { PlotLayer } from "../../plot/figure.ts";
import { useLive } from "../spectrum/live.ts";

/** The band that a spectrum asks for. A faulty one has none, and reports that itself. */
export function askedBand({ analyses, parameters }: Design, name: string): Band | undefined {
  try {
    return bandOf(makeGrid(analyses[name] as GridSettings, new Scope(parameters)).frequency);
  } catch {
    return undefined;
  }
}

/** A strip that is narrower than this share of the plot has no room for its words. */
const LABELLED_SHARE = 0.07;

/** Shades the ends of the spectrum's range at which some part has no data. */
export function useNoDataLayer({ analysis, xOf }: SpectrumAxes): PlotLayer | undefined {
  const drawn = useLive((live) => live.drawn);
  return useMemo(() => {
    const asked = drawn && askedBand(drawn.request.design, analysis);
    if (!drawn || !asked) return undefined;
    const { band } = drawn.drawing;
    const x = (frequency: number): number => xOf(C0 / frequency);
    const strips = (["low", "high"] as const)
      .filter((end) => !covers(band, asked[end]))
      .map((end) => ({ x0: x(asked[end]), x1: x(band[end]) }));
    if (strips.length === 0) return undefined;
    const width = Math.abs(x(asked.high) - x(asked.low));
    return {
      shapes: strips.map((strip) => ({
        ...strip,
        type: "rect",
        yref: "paper",
        y0: 0,
        y1: 1,
        layer: "below",
        fillcolor: "rgba(135, 144, 156, 0.16)",
        line: { width: 0 },
      })),
      annotations: strips.map(({ x0, x1 }) => ({
        x: (x0 + x1) / 2,
        y: 0.5,
        yref: "paper",
        text: "No data",
        textangle: Math.abs(x1 - x0) < LABELLED_SHARE * width ? -90 : 0,
        showarrow: false,
      })),
    } satisfies PlotLayer;
  }, [drawn, analysis, xOf]);
}
