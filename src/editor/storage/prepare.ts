import { produce } from "immer";
import { libraryComponentOf } from "../../components/lookup.ts";
import { findParameter } from "../../components/settings.ts";
import { bandOf, centreOf } from "../../design/band.ts";
import { type GridSettings, makeGrid, rangeSchema } from "../../design/grid.ts";
import { subcircuitOf } from "../../design/hierarchy.ts";
import { problemsOf } from "../../design/problem.ts";
import type { Design } from "../../design/schema.ts";
import { Scope } from "../../design/scope.ts";
import { completeLayout } from "../../schematic/layout.ts";

function centreOfFirstSpectrum({ analyses, parameters }: Design): number | undefined {
  const spectrum = Object.values(analyses).find(({ type }) => type === "spectrum");
  if (!rangeSchema.safeParse(spectrum?.wavelength ?? spectrum?.frequency).success) return undefined;
  try {
    return centreOf(bandOf(makeGrid(spectrum as GridSettings, new Scope(parameters)).frequency));
  } catch (caught) {
    problemsOf(caught);
    return undefined;
  }
}

/** Places what has no place, and writes out each default reference frequency so that it stays put when the range moves. */
export function prepareForEditing(original: Design): Design {
  const design = completeLayout(original);
  const centre = centreOfFirstSpectrum(design);
  if (centre === undefined) return design;
  return produce(design, (draft) => {
    for (const [name, { instances }] of [
      [undefined, design] as const,
      ...Object.entries(design.subcircuits ?? {}),
    ]) {
      for (const [key, instance] of Object.entries(instances)) {
        if ((instance.settings?.reference_frequency ?? null) !== null || subcircuitOf(design, instance))
          continue;
        const component = libraryComponentOf(design, instance);
        if (!component || !findParameter(component, "reference_frequency")) continue;
        const circuit = name === undefined ? draft : draft.subcircuits![name];
        circuit.instances[key].settings = { ...instance.settings, reference_frequency: centre };
      }
    }
  });
}
