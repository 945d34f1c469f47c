import "./wave.css";
import type { ReactElement } from "react";
import { WAVE_DEFAULTS, type Wave2dSettings } from "../../../device/wave/settings.ts";
import type { FormProps } from "../../extensions.ts";
import { useEditor } from "../../state/store.ts";
import { Segmented } from "../../ui/choice.tsx";
import { Hint, Row } from "../../ui/layout.tsx";
import { ScalarField } from "../../ui/scalar-field.tsx";
import { SelectRow } from "../../ui/select-row.tsx";
import { type Change, setter } from "../trials/cards.tsx";
import { GridFolds } from "./grid-form.tsx";
import { useInspection } from "./inspections.ts";
import { type SolveSettings, axesOf, cellOf } from "./model.ts";
import { Metrics, Monitors } from "./outputs-form.tsx";
import { AddedPorts, Ports } from "./ports-form.tsx";
import { OptionalRow, type Edited, type SolveForm, wavesOf, within } from "./rows.tsx";
import { Symmetries } from "./symmetry-form.tsx";

function PlaneRows({ settings, change }: Edited<Wave2dSettings>): ReactElement {
  const set = setter(change);
  const setCut = setter(within(change, "cut", () => ({})));
  const choose = (view: "top" | "side"): void =>
    change((draft) => {
      draft.view = view;
      delete draft[view === "top" ? "cut" : "effective_index"];
    });
  return (
    <>
      <Row label="View" help="From above, with the films' effective index, or a vertical cut along the guide">
        <div className="inline wave-plane">
          <Segmented
            label="View of the solve"
            value={settings.view ?? "top"}
            options={[
              { value: "top", label: "Top" },
              { value: "side", label: "Side" },
            ]}
            onChange={choose}
          />
          <Segmented
            label="Polarisation"
            value={settings.polarization ?? "te"}
            options={[
              { value: "te", label: "TE" },
              { value: "tm", label: "TM" },
            ]}
            onChange={set("polarization")}
          />
        </div>
      </Row>
      {settings.view === "side" && (
        <SelectRow
          label="Cut"
          help="The line of the side view. By default it runs along the first port's guide"
          name="Cut along"
          value={settings.cut?.along ?? "port"}
          options={[
            { value: "port", label: "along the first port" },
            { value: "x", label: "along x" },
            { value: "y", label: "along y" },
          ]}
          onChange={(along) => setCut("along")(along === "port" ? undefined : along)}
        />
      )}
      {settings.cut && (
        <OptionalRow
          label={settings.cut.along === "y" ? "At x" : "At y"}
          unit="µm"
          value={settings.cut.at}
          placeholder="first port"
          onChange={setCut("at")}
        />
      )}
    </>
  );
}

function BandRows({ settings, change }: SolveForm): ReactElement {
  const band = settings.wavelength ?? WAVE_DEFAULTS.wavelength;
  const set = setter(within(change, "wavelength", () => ({ ...WAVE_DEFAULTS.wavelength })));
  const end = (field: "start" | "stop", label: string): ReactElement => (
    <ScalarField label={label} unit="µm" shownIn="nm" value={band[field]} onChange={set(field)} />
  );
  return (
    <>
      <div className="pair">
        {end("start", "Start")}
        <span>to</span>
        {end("stop", "Stop")}
      </div>
      <Row label="Points" help="Points of the spectrum. More of them cost little">
        <ScalarField label="Points" unit="" value={band.points} onChange={set("points")} />
      </Row>
    </>
  );
}

export default function Form(props: FormProps<SolveSettings>): ReactElement {
  const { name, settings, change } = props;
  const cells = Object.keys(useEditor(({ design }) => design.layout_cells) ?? {});
  const cell = useEditor(({ design }) => cellOf(design, settings));
  const { inspection } = useInspection(name);
  const form: SolveForm = {
    ...props,
    preview: inspection?.preview,
    cellPorts: inspection?.cellPorts ?? [],
    waves: wavesOf(inspection, settings),
    axes: axesOf(settings, inspection?.preview?.map?.axes),
  };
  return (
    <>
      <div className="section">
        <SelectRow
          label="Cell"
          name="Cell to solve"
          value={cell ?? ""}
          options={cells}
          onChange={setter(change)("cell")}
        />
        {cells.length === 0 && <Hint>Draw or import a cell in the Layout view first.</Hint>}
        {settings.type === "wave_2d" && (
          <PlaneRows settings={settings} change={change as Change<Wave2dSettings>} />
        )}
        <BandRows {...form} />
      </div>
      <Ports {...form} />
      <AddedPorts {...form} />
      <Symmetries {...form} />
      <Metrics {...form} />
      <Monitors {...form} />
      <GridFolds {...form} />
    </>
  );
}
