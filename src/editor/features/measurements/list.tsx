import { Trash2 } from "lucide-react";
import type { ReactElement } from "react";
import { formatNumber } from "../../../design/format-number.ts";
import {
  MEASUREMENT_LIMITS,
  type StoredMeasurement,
  USUAL_ENVELOPE_DEGREE,
} from "../../../design/measurement-schema.ts";
import { own } from "../../../design/names.ts";
import { addAnalysis } from "../../results/add-analysis.ts";
import { usePlotOption } from "../../state/plot-options.ts";
import { edit, editorState, showAnalysis, useEditor } from "../../state/store.ts";
import { Button, IconButton } from "../../ui/button.tsx";
import { Checkbox } from "../../ui/choice.tsx";
import { Hint, Notice, Row } from "../../ui/layout.tsx";
import { NumberField } from "../../ui/scalar-field.tsx";
import { NameField } from "../../ui/text-field.tsx";
import { type Loaded, channelColour, useLoadedMeasurements } from "./curves.ts";
import { checkedDegree, gridOver, removeMeasurement, renameMeasurement, setGrid } from "./edits.ts";
import { useSpectrumBand } from "./layer.ts";
import "./measurements.css";

function showFit(measurement: string): void {
  const { analyses } = editorState().design;
  const known = Object.keys(analyses).find(
    (name) => analyses[name].type === "fit" && analyses[name].measurement === measurement,
  );
  if (known === undefined) addAnalysis("fit", { type: "fit", measurement });
  else showAnalysis(known);
}

interface EntryProps {
  analysis: string;
  name: string;
  stored: StoredMeasurement;
  loaded: Loaded | undefined;
  colourOf: (channel: number) => string;
}

function Entry({ analysis, name, stored, loaded, colourOf }: EntryProps): ReactElement {
  const [low, high] = useSpectrumBand(analysis);
  const change = (recipe: (draft: StoredMeasurement) => void): void =>
    edit((design) => recipe(own(design.measurements, name)!));
  const wavelength = loaded?.curves?.wavelength;
  const grid = wavelength && gridOver(wavelength[0], wavelength[wavelength.length - 1], wavelength.length);
  const band = grid && `${formatNumber(1e3 * grid.start)} to ${formatNumber(1e3 * grid.stop)} nm`;

  function setOffset(offset: number | undefined): void {
    const most = MEASUREMENT_LIMITS.decibels;
    if (offset !== undefined && !(Math.abs(offset) <= most))
      throw new Error(`It must lie within ±${most} dB.`);
    change((draft) => void (draft.offset_db = offset));
  }

  return (
    <div className="measurement" role="group" aria-label={name}>
      <div className="inline">
        <NameField
          className="grow"
          label="Measurement name"
          name={name}
          onRename={(to) => edit((design) => renameMeasurement(design, name, to))}
        />
        <IconButton
          icon={Trash2}
          label={`Remove the measurement ${name}`}
          onClick={() => edit((design) => removeMeasurement(design, name))}
        />
      </div>
      {loaded?.failure && <Notice severity="error">{loaded.failure}</Notice>}
      {grid && (grid.stop < low || grid.start > high) && (
        <Notice severity="warning">It covers {band}, outside this spectrum.</Notice>
      )}
      <div className="trace-list">
        {stored.channels.map((channel, c) => (
          <Checkbox
            key={channel.name}
            checked={!channel.hidden}
            onChange={(on) => change((draft) => void (draft.channels[c].hidden = on ? undefined : true))}
          >
            <i className="swatch" style={{ background: colourOf(c) }} />
            {channel.name}
          </Checkbox>
        ))}
      </div>
      <Checkbox
        checked={stored.remove_envelope ?? false}
        onChange={(on) => change((draft) => void (draft.remove_envelope = on || undefined))}
      >
        Remove the couplers’ envelope
      </Checkbox>
      {stored.remove_envelope && (
        <Row label="Degree" help="Of the envelope's polynomial. Lower it when there are few fringes.">
          <NumberField
            integer
            label="Envelope degree"
            value={stored.envelope_degree}
            placeholder={String(USUAL_ENVELOPE_DEGREE)}
            onChange={(degree) => change((draft) => void (draft.envelope_degree = checkedDegree(degree)))}
          />
        </Row>
      )}
      <Row label="Offset">
        <NumberField label="Offset" value={stored.offset_db} unit="dB" placeholder="0" onChange={setOffset} />
      </Row>
      <div className="inline">
        <Button
          disabled={!grid}
          title={`Set the spectrum to ${band}`}
          onClick={() => edit((design) => setGrid(design, analysis, grid!))}
        >
          Use its band
        </Button>
        <Button onClick={() => showFit(name)}>Fit to it</Button>
      </div>
    </div>
  );
}

export function MeasurementList({ analysis }: { analysis: string }): ReactElement {
  const measurements = useEditor(({ design }) => design.measurements);
  const all = useLoadedMeasurements();
  const [quantity] = usePlotOption<string>(analysis, "quantity", "dB");
  return (
    <>
      {(quantity === "phase" || quantity === "delay") && (
        <Hint>Measured power shows only under dB and Linear.</Hint>
      )}
      {Object.entries(measurements ?? {}).map(([name, stored], m) => (
        <Entry
          key={name}
          analysis={analysis}
          name={name}
          stored={stored}
          loaded={all.find((one) => one.name === name)}
          colourOf={(c) => channelColour(all, m, c)}
        />
      ))}
    </>
  );
}
