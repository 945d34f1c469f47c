import "./s-data.css";
import { type ReactElement, Suspense, lazy, useEffect, useMemo } from "react";
import { sData } from "../../../components/s-data.ts";
import type { StoredSData } from "../../../design/data-schema.ts";
import { emptyDesign } from "../../../design/empty.ts";
import type { Feature, PaletteEntry, PartSectionProps } from "../../extensions.ts";
import { attempt } from "../../state/messages.ts";
import { pathKey, useProblems } from "../../state/problems.ts";
import { useEditor } from "../../state/store.ts";
import { useNoDataLayer } from "./band.ts";
import { removeFromLibrary, useLibrary, watchLibrary } from "./library.ts";
import { addDataPart, importedData } from "./parts.ts";

const DataList = lazy(async () => ({ default: (await import("./sections.tsx")).DataList }));
const PartData = lazy(async () => ({ default: (await import("./sections.tsx")).PartData }));

const LostModes = lazy(() => import("./lost-modes.tsx"));

function PartSection(props: PartSectionProps): ReactElement {
  const path = useEditor(({ trail }) => pathKey([...trail, props.name]));
  const losesModes = useProblems(({ byInstance }) =>
    byInstance.get(path)?.some(({ code }) => code === "mode-mismatch"),
  );
  return (
    <Suspense>
      {losesModes && <LostModes name={props.name} />}
      {props.instance.component === "s_data" && <PartData {...props} />}
    </Suspense>
  );
}

const entryOf = (category: string, title: string, data: StoredSData): PaletteEntry => ({
  id: `${category}/${title}`,
  title,
  category,
  summary: `S data${data.source ? ` from ${data.source}` : ""}, with the ports ${data.ports.map(({ name }) => name).join(", ")}.`,
  keywords: `${category} ${sData.keywords}`,
  symbol: sData.variant!({ data: "data" }, { ...emptyDesign(), data: { data } }).symbol,
  insert: (design, circuit, at) => addDataPart(design, circuit, title, data, at),
});

function useDataEntries(): PaletteEntry[] {
  const data = useEditor(({ design }) => design.data);
  const analyses = useEditor(({ design }) => design.analyses);
  const library = useLibrary(({ parts }) => parts);
  return useMemo(
    () => [
      ...importedData({ data, analyses }).map(([name, stored]) => entryOf("S data", name, stored)),
      ...Array.from(library, ([name, stored]) => ({
        ...entryOf("My library", name, stored),
        remove: () => attempt(() => removeFromLibrary(name)),
      })),
    ],
    [data, analyses, library],
  );
}

export const feature: Feature = {
  order: 11,
  usePaletteEntries: useDataEntries,
  useSpectrumLayer: useNoDataLayer,
  PartSection,
  DesignSection: function DataSection() {
    const hasData = useEditor(({ design }) => importedData(design).length > 0);
    return <Suspense>{hasData && <DataList />}</Suspense>;
  },
  Host: function Library() {
    useEffect(() => watchLibrary(), []);
    return null;
  },
};
