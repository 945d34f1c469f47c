import { lazy, useMemo } from "react";
import { libraryComponentOf } from "../../../components/lookup.ts";
import { emptyDesign } from "../../../design/empty.ts";
import { addPart } from "../../edits/parts.ts";
import { type AnalysisUi, type Feature, type PaletteEntry, analysisUi } from "../../extensions.ts";
import { useEditor } from "../../state/store.ts";
import { quietly } from "../../ui/quietly.tsx";
import { openCellName } from "../layout/state.ts";
import { followSolve, renameInSolve } from "./follow.ts";
import { SOLVED_DEVICE, type SolveSettings, cellOf, solveNamed, solvedParts, stemOf } from "./model.ts";

const [Form, Panel] = [lazy(() => import("./form.tsx")), lazy(() => import("./panel.tsx"))];
const SolvedPart = quietly(() => import("./part-section.tsx"));

const solver = (type: SolveSettings["type"], title: string, summary: string): AnalysisUi =>
  analysisUi<SolveSettings, never>({
    type,
    title,
    summary,
    create(design) {
      const cell = openCellName() || cellOf(design, undefined);
      return cell === undefined ? { type } : { type, cell };
    },
    Form,
    Panel,
    rename: renameInSolve,
  });

function useSolvedEntries(): PaletteEntry[] {
  const data = useEditor(({ design }) => design.data);
  const analyses = useEditor(({ design }) => design.analyses);
  return useMemo(
    () =>
      solvedParts({ analyses, data }).map(([name, part]) => ({
        id: `Solved devices/${name}`,
        title: name,
        category: "Solved devices",
        summary: "The S matrix from the field solve of a layout cell.",
        keywords: `field solve layout fdtd ${solveNamed({ analyses }, name)?.cell ?? ""}`,
        symbol: libraryComponentOf({ ...emptyDesign(), data }, part)!.symbol,
        insert: (design, circuit, at) =>
          addPart(design, circuit, structuredClone(part), stemOf(design, name), at),
      })),
    [data, analyses],
  );
}

export const feature: Feature = {
  order: 60,
  analyses: [
    solver("wave_2d", "Fields in 2D", "S matrix and fields of a layout cell, from above or from the side."),
    solver("fdtd", "Fields in 3D", "The same by FDTD: slower, and without the approximation of 2D."),
  ],
  usePaletteEntries: useSolvedEntries,
  PartSection: (props) => props.instance.component === SOLVED_DEVICE && <SolvedPart {...props} />,
  ownSettings: ["analysis"],
  followAnalysis: followSolve,
};
