import { lazy } from "react";
import type { VectorFitSettings } from "../../../analyses/rf/settings.ts";
import type { VectorFitResult } from "../../../analyses/rf/vector-fit.ts";
import { type Feature, analysisUi } from "../../extensions.ts";
import { editorState } from "../../state/store.ts";

export const feature: Feature = {
  order: 7,
  analyses: [
    analysisUi<VectorFitSettings, VectorFitResult>({
      type: "vector_fit",
      title: "Vector fit",
      summary: "A pole-residue model of the circuit or of S data, to place as one part.",
      create({ analyses, data = {}, instances }) {
        const names = Object.keys(analyses).filter((name) =>
          ["spectrum", "rf"].includes(analyses[name].type),
        );
        const analysis = names.find((name) => name === editorState().analysis) ?? names.at(0);
        const [first] = Object.keys(data);
        const onlyData =
          first !== undefined && (analysis === undefined || Object.keys(instances).length <= 1);
        return {
          type: "vector_fit",
          ...(onlyData ? { data: first } : analysis !== undefined && { analysis }),
        };
      },
      Form: lazy(async () => ({ default: (await import("./form.tsx")).VectorFitForm })),
      View: lazy(async () => ({ default: (await import("./view.tsx")).VectorFitView })),
      rename(settings, { scalar, analysis }) {
        for (const field of ["order", "max_order", "tolerance", "impedance"] as const)
          if (settings[field] !== undefined) settings[field] = scalar(settings[field]);
        if (settings.analysis !== undefined) settings.analysis = analysis(settings.analysis);
      },
    }),
  ],
};
