import { useMemo } from "react";
import type { OptimizeSettings } from "../../../analyses/optimize/schema.ts";
import { type Segment, readSegment } from "../../../analyses/optimize/segment.ts";
import { splitElement } from "../../../design/names.ts";
import { Scope } from "../../../design/scope.ts";
import type { SpectrumAxes } from "../../extensions.ts";
import type { PlotLayer } from "../../plot/figure.ts";
import { useEditor } from "../../state/store.ts";
import { firstSpectrum } from "../metrics/model.ts";
import { withoutModeZero } from "../spectrum/waves.ts";
import { FAIL_COLOUR } from "../trials/figures.ts";

/** How far the shade reaches into the forbidden side of a limit, in pixels. */
const SHADE = 12;

/** Each limit as a line, shaded on the side where the curve must not go. */
export function maskShapes(
  segments: Segment[],
  { xOf, quantity }: Pick<SpectrumAxes, "xOf" | "quantity">,
): NonNullable<PlotLayer["shapes"]> {
  return segments.flatMap(({ element, start, stop, min, max }) =>
    [min, max].flatMap((limit, side): NonNullable<PlotLayer["shapes"]> => {
      if (limit === null) return [];
      const [y, span] = [quantity === "dB" ? limit : 10 ** (limit / 10), { x0: xOf(start), x1: xOf(stop) }];
      const shade = { ysizemode: "pixel", yanchor: y, y0: 0, y1: side === 0 ? -SHADE : SHADE } as const;
      return [
        {
          type: "rect",
          ...span,
          ...shade,
          label: { text: withoutModeZero(splitElement(element)!.to), font: { size: 9 } },
          layer: "below",
          fillcolor: `${FAIL_COLOUR}38`,
          line: { width: 0 },
        },
        { type: "line", ...span, y0: y, y1: y, layer: "below", line: { color: FAIL_COLOUR, width: 1.5 } },
      ];
    }),
  );
}

/** The segments from one input that can be drawn. The analysis's own run reports the faults of the others. */
export function drawableSegments(
  { mask }: OptimizeSettings,
  scope: Scope,
  input: string | undefined,
): Segment[] {
  return (Array.isArray(mask) ? mask : []).flatMap((segment) => {
    try {
      return splitElement(segment.element)?.from === input ? [readSegment(segment, scope, "", "")] : [];
    } catch {
      return [];
    }
  });
}

/** The masks of all the optimisations that use this spectrum. */
export function useMaskLayer(axes: SpectrumAxes): PlotLayer | undefined {
  const analyses = useEditor(({ design }) => design.analyses);
  const hasMask = Object.values(analyses).some((entry) => entry.type === "optimize" && entry.mask);
  const parameters = useEditor(({ design }) => (hasMask ? design.parameters : undefined));
  return useMemo(() => {
    if (!parameters || (axes.quantity !== "dB" && axes.quantity !== "linear")) return undefined;
    const segments = (Object.values(analyses) as OptimizeSettings[])
      .filter(
        ({ type, spectrum = firstSpectrum({ analyses }) }) =>
          type === "optimize" && spectrum === axes.analysis,
      )
      .flatMap((settings) => drawableSegments(settings, new Scope(parameters), axes.input));
    return { shapes: maskShapes(segments, axes) };
  }, [analyses, parameters, axes]);
}
