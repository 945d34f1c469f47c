import { FileOutput } from "lucide-react";
import type { SDataTarget } from "../../../formats/s-data/write.ts";
import type { Action, Feature } from "../../extensions.ts";
import { S_DATA_FORMATS } from "./formats.ts";
import { SDataExports } from "./menu-items.tsx";

const exportSpectrum = async (target: SDataTarget, analysis?: string): Promise<void> =>
  (await import("./export.ts")).exportSpectrum(target, analysis);

const exporting = (label: string, run: Action["run"]): Action => ({
  label,
  menu: "File",
  group: "export",
  icon: FileOutput,
  applies: ({ design }) => Object.keys(design.instances).length > 0,
  run,
});

export const feature: Feature = {
  actions: [
    ...S_DATA_FORMATS.map(({ target, title }) =>
      exporting(`Export S parameters as ${title}`, () => exportSpectrum(target)),
    ),
    exporting("Export a SAX netlist", async () => (await import("./export.ts")).exportDesign("sax")),
    exporting("Export the schematic as SVG", async () => (await import("./export.ts")).exportDesign("svg")),
  ],
  SpectrumExports: ({ analysis }) => <SDataExports onExport={(target) => exportSpectrum(target, analysis)} />,
};
