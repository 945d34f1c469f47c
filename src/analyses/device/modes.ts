import type { Problem } from "../../design/problem.ts";
import type { Design } from "../../design/schema.ts";
import { type Box, pathOf } from "../../device/geometry.ts";
import { overlap } from "../../device/modes/measure.ts";
import { gridOver, sampleField, viewOf } from "../../device/modes/sample.ts";
import type { Steps } from "../../device/steps.ts";
import { type Mode, type ModeOptions, solveModesInSteps } from "../../device/modes/solve.ts";
import { type Section, resolveSection } from "../../device/section.ts";
import { PartialPace, reportProblems } from "../context.ts";
import type { Analysis, Progress } from "../types.ts";
import { metricsOf, summary, toJson, unitsOf } from "./modes-report.ts";
import type { FieldMaps, ModesResult, Overlaps, ShapeOutline } from "./modes-result.ts";
import { MODES_DEFAULTS, type ModesSettings, modesSchema } from "./modes-settings.ts";
import { couplingsOf, doubtsOfCouplings, figuresOf, readRequest, runSteps } from "./modes-solve.ts";
import { ModeTracker, readModeAxis } from "./modes-sweep.ts";

function* mapFields(modes: readonly Mode[], view: Box, points: number): Steps<FieldMaps> {
  const maps: FieldMaps = { ...gridOver(view, points), view, modes: [] };
  for (const { field } of modes) {
    yield;
    maps.modes.push(sampleField(field, maps));
  }
  return maps;
}

const drawOutlines = ({ shapes }: Section, view: Box): ShapeOutline[] =>
  shapes.map(({ name, material, outline }) => {
    const path = pathOf(outline, view);
    const closed = [...path, path[0]];
    return { name, material: material.name, x: closed.map(({ x }) => x), y: closed.map(({ y }) => y) };
  });

function* findOverlaps(
  modes: readonly Mode[],
  other: Section,
  { wavelength, count, polarization }: ModeOptions,
  problems: Problem[],
): Steps<Overlaps> {
  const solution = yield* solveModesInSteps(other, { wavelength, count, polarization });
  problems.push(...solution.problems.filter(({ message }) => !problems.some((p) => p.message === message)));
  const power: number[][] = [];
  for (const mode of modes) {
    yield;
    power.push(solution.modes.map(({ field }) => overlap(mode.field, field)));
  }
  return { crossSection: other.name, modes: figuresOf(other, solution.modes), power };
}

function* solveAsDrawn(design: Design, settings: ModesSettings, analysis: string): Steps<ModesResult> {
  const { section, options } = readRequest(design, settings, analysis);
  const other =
    settings.overlap_with === undefined ? undefined : resolveSection(design, settings.overlap_with);
  const { modes, problems } = yield* solveModesInSteps(section, options);
  const { domain, element } = modes[0].field;
  const couplings = couplingsOf(modes);
  problems.push(...doubtsOfCouplings(modes, couplings));
  const view = viewOf(modes);
  const points = settings.field_points ?? MODES_DEFAULTS.fieldPoints;
  const result: ModesResult = {
    type: "modes",
    crossSection: section.name,
    wavelength: options.wavelength,
    bendRadius: options.bendRadius,
    uniformAlong: domain.optics.invariant,
    modes: figuresOf(section, modes),
    fields: points > 0 ? yield* mapFields(modes, view, points) : undefined,
    exportFields: settings.export_fields ?? false,
    outline: drawOutlines(section, view),
    mesh: { window: domain.window, triangles: domain.mesh.triangles.length, order: element.order },
    couplings,
    overlaps: other && (yield* findOverlaps(modes, other, options, problems)),
    metrics: {},
    ...reportProblems(problems),
  };
  result.metrics = metricsOf(result);
  return { ...result, units: unitsOf(result) };
}

export const modes: Analysis<ModesSettings, ModesResult> = {
  type: "modes",
  title: "Modes",
  schema: modesSchema,
  async run(design, settings, context) {
    const axis = settings.vary && readModeAxis(design, settings.vary, context.name);
    const result = await runSteps(solveAsDrawn(design, settings, context.name), context, () => ({
      fraction: 0,
      message: "Solving for modes",
    }));
    if (!axis) return result;
    const tracker = new ModeTracker(design, settings, context.name, axis);
    const { sweep } = tracker;
    const pace = new PartialPace();
    await runSteps(tracker.run(), context, (): Progress => {
      const partial: ModesResult | undefined = pace.start()
        ? { ...result, sweep: structuredClone(sweep) }
        : undefined;
      if (partial) pace.finish();
      const message = `Point ${sweep.done + 1} of ${axis.values.length}`;
      return { fraction: sweep.done / axis.values.length, message, partial };
    });
    return { ...result, sweep, ...reportProblems([...result.problems, ...tracker.problems]) };
  },
  toJson,
  summary,
};
