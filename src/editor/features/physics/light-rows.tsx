import { Upload } from "lucide-react";
import type { ReactElement } from "react";
import { SIDES } from "../../../design/device-schema.ts";
import { formatNumber } from "../../../design/format-number.ts";
import { formatCount } from "../../../design/limits.ts";
import { type Light, PHYSICS_DEFAULTS } from "../../../design/physics-schema.ts";
import { readLightSpectrum } from "../../../formats/light-spectrum.ts";
import { attempt } from "../../state/messages.ts";
import { IconButton } from "../../ui/button.tsx";
import { chooseFiles } from "../../ui/download.ts";
import { Hint } from "../../ui/layout.tsx";
import { LIGHTS } from "./kinds.ts";
import { ChoiceRow, type Fields, type Holder, ScalarRow, optionsOf, retype } from "./rows.tsx";
import { checkFileSize, decodeText } from "../../../formats/file.ts";

const MODELS = [
  { value: "beer_lambert", label: "Beer-Lambert" },
  { value: "transfer_matrix", label: "Transfer matrix" },
];
const STRENGTHS = ["irradiance", "photon_flux"];

function clearSource(draft: Fields): void {
  for (const { field } of LIGHTS.monochromatic.fields) delete draft[field];
}

/** The light of a section or of an analysis. With `unset` it can be left out. */
export function LightRows({ of, unset }: { of: Holder; unset?: string }): ReactElement {
  const light = of.values as Partial<Light>;
  async function readFile(): Promise<void> {
    const file = (await chooseFiles()).at(0);
    if (!file) return;
    checkFileSize(file.name, file.size);
    const table = readLightSpectrum(decodeText(new Uint8Array(await file.arrayBuffer())), file.name);
    of.change((draft) => {
      clearSource(draft);
      Object.assign(draft, table);
    });
  }
  function choose(type: string | undefined): void {
    if (type === "table") return attempt(readFile);
    of.change((draft) => {
      clearSource(draft);
      if (type !== undefined) retype(draft, LIGHTS, type);
      else for (const field of Object.keys(draft)) delete draft[field];
    });
  }
  /** The strength is given in one way, so the newer takes the place of the older. */
  const alone = (field: string): Holder => ({
    ...of,
    change: (recipe) =>
      of.change((draft) => {
        recipe(draft);
        if (STRENGTHS.includes(field) && draft[field] !== undefined)
          delete draft[STRENGTHS[1 - STRENGTHS.indexOf(field)]];
      }),
  });
  const isCoherent = light.model === "transfer_matrix";
  const chooseModel = (model: string | undefined): void =>
    of.change((draft) => {
      draft.model = model;
      delete draft[model === "transfer_matrix" ? "reflectance" : "coherence_length"];
    });
  const source = (
    <ChoiceRow
      of={of}
      field="type"
      label="Spectrum"
      options={optionsOf(LIGHTS)}
      unset={unset}
      onChange={choose}
    />
  );
  if (!light.type) return source;
  const rows = light.type === "table" ? (light.wavelength ?? []) : undefined;
  return (
    <>
      {source}
      {rows && (
        <div className="inline">
          <Hint>
            {formatCount(rows.length)} rows, {formatNumber(Math.min(...rows), 4)} to{" "}
            {formatNumber(Math.max(...rows), 4)} µm
          </Hint>
          <IconButton icon={Upload} label="Read another spectrum" onClick={() => attempt(readFile)} />
        </div>
      )}
      {LIGHTS[light.type].fields.map((spec) => (
        <ScalarRow key={spec.field} of={alone(spec.field)} {...spec} />
      ))}
      <ScalarRow of={of} field="suns" label="Suns" unit="" placeholder="1" help="Multiplies the light." />
      <ChoiceRow of={of} field="side" label="Lit from" options={SIDES} unset="Automatic" />
      <ChoiceRow
        of={{ ...of, values: { model: light.model ?? "beer_lambert" } }}
        field="model"
        label="Optics"
        help="The transfer matrix counts reflections, and the fringes of coatings."
        options={MODELS}
        onChange={chooseModel}
      />
      {isCoherent ? (
        <ScalarRow
          of={of}
          field="coherence_length"
          label="Coherence"
          unit="µm"
          placeholder={String(PHYSICS_DEFAULTS.coherenceLength)}
          help="A thicker layer shows no fringes."
        />
      ) : (
        <ScalarRow of={of} field="reflectance" label="Reflectance" unit="" placeholder="0" />
      )}
    </>
  );
}
