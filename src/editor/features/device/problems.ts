import type { CrossSection } from "../../../design/device-schema.ts";
import { own } from "../../../design/names.ts";
import { type Problem, isError } from "../../../design/problem.ts";
import type { Design } from "../../../design/schema.ts";
import { useRuns } from "../../engine/runs.ts";
import { useProblems } from "../../state/problems.ts";
import { useEditor } from "../../state/store.ts";
import { sentence } from "../../ui/value-text.ts";
import { materialsOnAxes, materialsUsedBy } from "./references.ts";
import { sectionSolvedBy } from "./state.ts";

const RANK = { error: 0, warning: 1, note: 2 };

/** The problems of a section and of its materials, worst first: the checks', and those of the run that shows. */
export function useSectionProblems(name: string): Problem[] {
  const design = useEditor((state) => state.design);
  const analysis = useEditor((state) => state.analysis) ?? "";
  const checked = useProblems(({ problems }) => problems);
  const run = useRuns(({ runs }) => runs.get(analysis));
  const section = own(design.cross_sections, name);
  if (!section) return [];
  const solved = run?.status === "failed" ? run.errors : (run?.shown?.result.problems ?? []);
  const materials = materialsUsedBy(design, section);
  const found = [...checked, ...(sectionSolvedBy(design, analysis) === name ? solved : [])].filter(
    ({ place: { crossSection, material } }) =>
      crossSection === undefined
        ? material !== undefined && materials.includes(material)
        : crossSection === name,
  );
  return [...new Map(found.map((problem) => [problem.message, problem])).values()].sort(
    (a, b) => RANK[a.severity] - RANK[b.severity],
  );
}

/** The shapes that a problem is about: the one that it names, or those of the material that it names. */
export function shapesOf(
  { place }: Problem,
  { shapes }: CrossSection,
  materials: Design["materials"],
): string[] {
  if (place.shape !== undefined) return [place.shape];
  const has = (material: string): boolean =>
    [material, ...materialsOnAxes(own(materials, material))].some((name) => name === place.material);
  return shapes.filter(({ material }) => has(material)).map(({ name }) => name);
}

/** A message without the section's name, for where that is plain. */
export const shortMessage = ({ message }: Problem): string =>
  sentence(
    message.replace(/^Cross-section ".*?"(?:[:,] |( ))/s, (_, verb?: string) =>
      verb ? "This section " : "",
    ),
  );

/** What is wrong with one field, without the place, which the field itself is. */
export function faultOf(problems: readonly Problem[], setting: string): string | undefined {
  const fault = problems.find((problem) => isError(problem) && problem.place.setting === setting);
  return (
    fault &&
    sentence(
      fault.message.replace(/^(?:Cross-section|Material|Analysis) ".*?"(?:, shape ".*?")?[^:]*: /s, ""),
    )
  );
}
