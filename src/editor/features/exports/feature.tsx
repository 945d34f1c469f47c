import { FileOutput } from "lucide-react";
import type { ReactElement } from "react";
import type { SDataTarget } from "../../../formats/s-data/write.ts";
import type { Action, Feature } from "../../extensions.ts";
import { MenuItem, MenuSeparator } from "../../ui/menu.tsx";
import { S_DATA_FORMATS } from "./formats.ts";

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

function SpectrumExports({ analysis }: { analysis: string }): ReactElement {
  return (
    <>
      <MenuSeparator />
      {S_DATA_FORMATS.map(({ target, title }) => (
        <MenuItem key={target} onSelect={() => exportSpectrum(target, analysis)}>
          S parameters as {title}
        </MenuItem>
      ))}
    </>
  );
}

export const feature: Feature = {
  actions: [
    ...S_DATA_FORMATS.map(({ target, title }) =>
      exporting(`Export S parameters as ${title}`, () => exportSpectrum(target)),
    ),
    exporting("Export a SAX netlist", async () => (await import("./export.ts")).exportDesign("sax")),
    exporting("Export the schematic as SVG", async () => (await import("./export.ts")).exportDesign("svg")),
  ],
  SpectrumExports,
};
