import { create } from "zustand";
import type { MeasureName } from "../../../analyses/metrics/schema.ts";
import { C0 } from "../../../design/constants.ts";
import { fail } from "../../../design/problem.ts";
import { edit, editorState } from "../../state/store.ts";
import { useLive } from "../spectrum/live.ts";
import { withoutModeZero } from "../spectrum/waves.ts";
import { type Paths, addMetricTo, spectrumOf } from "./model.ts";

/** The metric whose fields are showing. */
export const useOpenMetric = create<{ name?: string }>(() => ({}));

/** The paths that the plot shows, or failing that the design's ports in order. */
export function likelyPaths(): Paths {
  const ports = Object.keys(editorState().design.ports);
  if (ports.length === 0) fail("no-ports", "A metric is read between external ports. Add some first.");
  const drawing = useLive.getState().drawn?.drawing;
  const lit = (drawing?.outputs ?? [])
    .filter((output) => output.lit)
    .toSorted((a, b) => Number(b.shown) - Number(a.shown))
    .map(({ wave }) => withoutModeZero(wave));
  return {
    from: withoutModeZero(drawing?.input ?? ports[0]),
    outputs: lit.length > 0 ? lit : ports.toReversed(),
    wavelength: drawing
      ? Number(((C0 / drawing.band.low + C0 / drawing.band.high) / 2).toPrecision(4))
      : 1.55,
  };
}

/** Adds a metric to the named spectrum, or to the first, and returns its name. */
export function addMetric(analysis: string | undefined, measure: MeasureName): string {
  const paths = likelyPaths();
  let name = "";
  edit((design) => {
    const spectrum = spectrumOf(design, analysis) ?? fail("no-spectrum", "Add a spectrum analysis first.");
    name = addMetricTo(spectrum, measure, paths);
  });
  useOpenMetric.setState({ name });
  return name;
}
