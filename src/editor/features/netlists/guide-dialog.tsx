import { type ReactElement, useState } from "react";
import { quote } from "../../../design/problem.ts";
import type { Design, RawSettings } from "../../../design/schema.ts";
import { type GuideCoefficients, settingsOfGuide } from "../../../formats/guide-coefficients.ts";
import { freeSpot } from "../../canvas/view.ts";
import { addPart } from "../../edits/parts.ts";
import { edit, editorState } from "../../state/store.ts";
import { Button } from "../../ui/button.tsx";
import { Segmented } from "../../ui/choice.tsx";
import { Dialog } from "../../ui/dialog.tsx";
import { DataTable, Row } from "../../ui/layout.tsx";
import { ask } from "../files/ask.ts";
import type { Drop, FileOf } from "../files/open.tsx";
import { type PartAddress, allParts, partAt } from "../models/edits.ts";

type Polarisation = "TE" | "TM";
type Choice = { use: "guides" | "part"; polarisation: Polarisation };

/** An import gives its guides their indices through these two parameters. */
const importedGuides = (design: Design): PartAddress[] =>
  allParts(design).filter((part) => {
    const { n_eff, n_group } = partAt(design, part).settings ?? {};
    return n_eff === "n_eff" && n_group === "n_group";
  });

function GuideDialog({
  file,
  answer,
}: {
  file: FileOf<"guide">;
  answer: (choice: Choice) => void;
}): ReactElement {
  const [polarisation, setPolarisation] = useState<Polarisation>("TE");
  const [count] = useState(() => importedGuides(editorState().design).length);
  const footer = (
    <>
      <Button tone={count > 0 ? "plain" : "primary"} onClick={() => answer({ use: "part", polarisation })}>
        Add a waveguide
      </Button>
      {count > 0 && (
        <Button tone="primary" onClick={() => answer({ use: "guides", polarisation })}>
          Use for the {count === 1 ? "imported guide" : `${count} imported guides`}
        </Button>
      )}
    </>
  );
  return (
    <Dialog title={`Waveguide coefficients from ${quote(file.name)}`} footer={footer}>
      <DataTable
        columns={[
          `At ${Number((1e9 * file.coefficients.wavelength_m).toPrecision(6))} nm`,
          "n_eff",
          "n_group",
          "Dispersion",
        ]}
        rows={(["TE", "TM"] as const).map((mode) => {
          const { n_eff, n_group, dispersion } = settingsOfGuide(file.coefficients, mode);
          return [mode, n_eff, n_group, dispersion];
        })}
      />
      <Row label="Polarisation">
        <Segmented<Polarisation>
          label="Polarisation"
          value={polarisation}
          options={["TE", "TM"]}
          onChange={setPolarisation}
        />
      </Row>
    </Dialog>
  );
}

function giveToGuides(design: Design, guide: GuideCoefficients, polarisation: Polarisation): void {
  const { n_eff, n_group, dispersion, reference_frequency } = settingsOfGuide(guide, polarisation);
  Object.assign(design.parameters, { n_eff, n_group });
  for (const part of importedGuides(design)) {
    const { component, settings } = partAt(design, part);
    // An import gives a coupler the indices alone.
    const more: RawSettings = component === "directional_coupler" ? {} : { dispersion };
    Object.assign(settings!, { reference_frequency, ...more });
  }
}

export async function openGuide(file: FileOf<"guide">, { at }: Drop): Promise<void> {
  const choice = await ask<Choice>((answer) => <GuideDialog file={file} answer={answer} />);
  if (!choice) return;
  edit((design, circuit) => {
    if (choice.use === "guides") return giveToGuides(design, file.coefficients, choice.polarisation);
    const settings = { length: 100, ...settingsOfGuide(file.coefficients, choice.polarisation) };
    return [addPart(design, circuit, { component: "waveguide", settings }, "wg", at ?? freeSpot())];
  });
}
