import { useMemo } from "react";
import type { OptimizeSettings, SegmentSettings } from "../../../analyses/optimize/schema.ts";
import { type Segment, readSegment } from "../../../analyses/optimize/segment.ts";
import { C0 } from "../../../design/constants.ts";
import { splitElement } from "../../../design/names.ts";
import type { Design, Scalar } from "../../../design/schema.ts";
import { Scope } from "../../../design/scope.ts";
import type { SpectrumAxes } from "../../extensions.ts";
import { FAIL_COLOUR } from "../../plot/colours.ts";
import type { Level, PlotLayer } from "../../plot/figure.ts";
import { edit, useEditor } from "../../state/store.ts";
import { firstSpectrum } from "../metrics/model.ts";
import { WAVELENGTH_OF, X_OF } from "../spectrum/figure.ts";
import { withoutModeZero } from "../spectrum/waves.ts";
import { followsParameters } from "../trials/suggestions.ts";

/** How far the shade reaches into the forbidden side of a limit, in pixels. */
const SHADE = 12;

type Axes = Pick<SpectrumAxes, "xOf" | "quantity">;
type Side = "min" | "max";
type Shapes = NonNullable<PlotLayer["shapes"]>;

/** An end of a segment is a wavelength or a frequency. */
export const isFrequency = (end: Scalar): boolean => (typeof end === "number" ? end > 1e9 : /Hz/.test(end));

/** A limit as a line, shaded on the side where the curve must not go. */
function limitShapes({ x: [x0, x1], y }: Level, side: Side, text: string): Shapes {
  const shade = { ysizemode: "pixel", yanchor: y, y0: 0, y1: side === "min" ? -SHADE : SHADE } as const;
  return [
    {
      type: "rect",
      x0,
      x1,
      ...shade,
      label: { text, font: { size: 9 } },
      layer: "below",
      fillcolor: `${FAIL_COLOUR}38`,
      line: { width: 0 },
    },
    { type: "line", x0, x1, y0: y, y1: y, layer: "below", line: { color: FAIL_COLOUR, width: 1.5 } },
  ];
}

function levelOf(
  segment: Segment,
  side: Side,
  { xOf, quantity }: Axes,
  settingsIn: (design: Design) => SegmentSettings,
): Level {
  const x = [segment.start, segment.stop].map(xOf).sort((a, b) => a - b) as Level["x"];
  const y = quantity === "dB" ? segment[side]! : 10 ** (segment[side]! / 10);
  const wavelengthOf = WAVELENGTH_OF[xOf === X_OF.nm ? "nm" : "THz"];
  const onDrag: Level["onDrag"] = (to) =>
    edit((design) => {
      const settings = settingsIn(design);
      const ends = to.x.map((end) =>
        isFrequency(settings.start) ? C0 / wavelengthOf(end) : wavelengthOf(end),
      );
      [settings.start, settings.stop] = ends.map((end) => Number(end.toPrecision(10))).sort((a, b) => a - b);
      const decibels = quantity === "dB" ? to.y : Number((10 * Math.log10(Math.max(to.y, 1e-4))).toFixed(2));
      const limit = to.y === y ? segment[side]! : decibels;
      settings[side] =
        side === "min" ? Math.min(limit, segment.max ?? Infinity) : Math.max(limit, segment.min ?? -Infinity);
    });
  return { x, y, onDrag };
}

/**
 * An optimisation's mask over a plot of some paths, named if the plot may show others. A limit can be dragged
 * unless that would overwrite an expression of parameters. The run reports the segments that cannot be read.
 */
export function maskLayer(
  design: Pick<Design, "analyses" | "parameters">,
  analysis: string,
  axes: Axes,
  paths: { shows: (element: { from: string; to: string }) => boolean; isNamed: boolean },
): { shapes: Shapes; levels: Level[] } {
  const layer = { shapes: [] as Shapes, levels: [] as Level[] };
  const maskIn = ({ analyses }: typeof design): SegmentSettings[] =>
    (analyses[analysis] as OptimizeSettings | undefined)?.mask ?? [];
  if (!Array.isArray(maskIn(design)) || (axes.quantity !== "dB" && axes.quantity !== "linear")) return layer;
  const scope = new Scope(design.parameters);
  for (const [index, settings] of maskIn(design).entries()) {
    let segment: Segment;
    try {
      segment = readSegment(settings, scope, "", "");
      if (!paths.shows(splitElement(segment.element)!)) continue;
    } catch {
      continue;
    }
    const text = paths.isNamed ? withoutModeZero(splitElement(segment.element)!.to) : "";
    for (const side of ["min", "max"] as const) {
      if (segment[side] === null) continue;
      const level = levelOf(segment, side, axes, (draft) => maskIn(draft)[index]);
      layer.shapes.push(...limitShapes(level, side, text));
      if (![settings.start, settings.stop, settings[side]].some((value) => followsParameters(design, value)))
        layer.levels.push(level);
    }
  }
  return layer;
}

/** The masks of all the optimisations that use this spectrum. */
export function useMaskLayer(axes: SpectrumAxes): PlotLayer | undefined {
  const analyses = useEditor(({ design }) => design.analyses);
  const hasMask = Object.values(analyses).some((entry) => entry.type === "optimize" && entry.mask);
  const parameters = useEditor(({ design }) => (hasMask ? design.parameters : undefined));
  return useMemo(() => {
    if (!parameters) return undefined;
    const layers = Object.entries(analyses as Record<string, OptimizeSettings>)
      .filter(
        ([, { type, spectrum = firstSpectrum({ analyses }) }]) =>
          type === "optimize" && spectrum === axes.analysis,
      )
      .map(([name]) =>
        maskLayer({ analyses, parameters }, name, axes, {
          shows: ({ from }) => from === axes.input,
          isNamed: true,
        }),
      );
    return { shapes: layers.flatMap(({ shapes }) => shapes), levels: layers.flatMap(({ levels }) => levels) };
  }, [analyses, parameters, axes]);
}
