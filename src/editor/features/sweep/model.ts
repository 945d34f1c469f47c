import type { AxisSettings } from "../../../analyses/sweep-axes.ts";
import type { SweepSettings } from "../../../analyses/sweep-setup.ts";
import { formatNumber } from "../../../design/format-number.ts";
import { own } from "../../../design/names.ts";
import type { Design, Scalar } from "../../../design/schema.ts";
import { sliderFor, tryReadTarget } from "../../sliders/model.ts";
import { editorState } from "../../state/store.ts";
import { listTargets } from "../../ui/pickers.tsx";
import { firstSpectrum } from "../metrics/model.ts";
import { hasSpectrum } from "../trials/suggestions.ts";

const POINTS = 11;

/** The range of the target's slider, or else the middle of the one that it would get, whose ends are extremes. */
export function axisFor(design: Design, target: string): AxisSettings {
  const given = own(design.sliders, target);
  const reading = tryReadTarget(design, target);
  if (!given && "fault" in reading) return { target, start: 0, stop: 1, points: POINTS };
  const { min, max, unit } = given ?? sliderFor(design, target);
  const margin = given || ("value" in reading && reading.value.re === 0) ? 0 : (max - min) / 4;
  const written = (value: number): Scalar =>
    unit === undefined ? Number(value.toPrecision(12)) : `${formatNumber(value, 12)} ${unit}`;
  return { target, start: written(min + margin), stop: written(max - margin), points: POINTS };
}

/** An axis for the likeliest target that is not swept yet: a slider, a parameter, or a setting that has a value. */
export function nextAxis(design: Design, taken: readonly AxisSettings[]): AxisSettings {
  const target = [...Object.keys(design.sliders ?? {}), ...listTargets(design)].find(
    (name) => !taken.some((axis) => axis.target === name) && "value" in tryReadTarget(design, name),
  );
  return axisFor(design, target ?? "");
}

/** Repeats the analysis whose tab is open, if a sweep can. A search at every point is seldom meant. */
export function newSweep(design: Design): SweepSettings {
  const open = editorState().analysis;
  const isSearch = ["optimize", "fit"].includes(own(design.analyses, open ?? "")?.type ?? "");
  const analysis = isSearch && hasSpectrum(design) ? firstSpectrum(design) : open;
  const type = own(design.analyses, analysis ?? "")?.type ?? "sweep";
  return {
    type: "sweep",
    ...(type !== "sweep" && { analysis }),
    vary: [nextAxis(design, [])],
    ...(type === "spectrum" && { refine: true }),
  };
}
