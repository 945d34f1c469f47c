import { type ReactElement, useCallback, useMemo, useState } from "react";
import { formatNumber } from "../../../design/format-number.ts";
import { messageOf } from "../../../design/problem.ts";
import type { InputFile } from "../../../formats/file.ts";
import type { MeasurementReading, ReadingChoices } from "../../../formats/measurement/index.ts";
import { AXIS_UNIT_NAMES } from "../../../formats/measurement/types.ts";
import { axisTitle } from "../../plot/figure.ts";
import { Plot } from "../../plot/plot.tsx";
import { attempt, closeDialog } from "../../state/messages.ts";
import { Boundary } from "../../ui/boundary.tsx";
import { Button } from "../../ui/button.tsx";
import { Checkbox, Select } from "../../ui/choice.tsx";
import { Dialog } from "../../ui/dialog.tsx";
import { Notice, Row } from "../../ui/layout.tsx";
import { useAsync } from "../../ui/use-async.ts";
import { measurementsWorker } from "./worker.ts";
import "./measurements.css";

const AUTOMATIC = { value: "auto", label: "Tell from the file" } as const;
const AXIS_UNITS = [
  AUTOMATIC,
  ...AXIS_UNIT_NAMES.map((value) => ({ value, label: value.replace("u", "µ") })),
];
const LEVEL_UNITS = [
  AUTOMATIC,
  { value: "dB", label: "dB or dBm" },
  { value: "loss", label: "Loss in dB" },
  { value: "linear", label: "Linear, or mW" },
  { value: "W", label: "W" },
  { value: "uW", label: "µW" },
] as const;
const PREVIEWED_CHANNELS = 8;
const LAYOUT = {
  xaxis: { title: axisTitle("Wavelength", "nm") },
  yaxis: { title: axisTitle("Power", "dB") },
  showlegend: true,
};

function Preview({ reading }: { reading: MeasurementReading }): ReactElement {
  const data = useMemo(() => {
    const x = reading.wavelength.map((value) => 1e3 * value);
    return reading.channels
      .slice(0, PREVIEWED_CHANNELS)
      .map(({ name, power }) => ({ name, x, y: power, line: { width: 1 } }));
  }, [reading]);
  return (
    <div className="reading-preview">
      <Boundary name="The preview">
        <Plot name="Preview" data={data} layout={LAYOUT} />
      </Boundary>
    </div>
  );
}

interface Props {
  file: InputFile;
  onAdd: (reading: MeasurementReading) => Promise<void>;
}

export function ReadingDialog({ file, onAdd }: Props): ReactElement {
  const [choices, setChoices] = useState<ReadingChoices>({});
  const choose = (change: ReadingChoices): void => setChoices({ ...choices, ...change });
  const { value: series = [] } = useAsync(
    useCallback(() => measurementsWorker.call((api) => api.listSeries(file)), [file]),
  );
  const { value: outcome } = useAsync(
    useCallback(
      (): Promise<{ choices: ReadingChoices; reading?: MeasurementReading; failure?: string }> =>
        measurementsWorker
          .call((api) => api.read(file, choices))
          .then(
            (reading) => ({ choices, reading }),
            (caught: unknown) => ({ choices, failure: messageOf(caught) }),
          ),
      [file, choices],
    ),
  );
  const reading = outcome?.reading;
  const labels = series.map(({ name, low, high }) =>
    low <= high ? `${name} (${formatNumber(low, 5)} to ${formatNumber(high, 5)})` : `${name} (empty)`,
  );
  const isRead = (k: number): boolean =>
    reading?.channels.some(({ name }) => name === series[k].name) ?? k !== (choices.axis ?? 0);
  const channels = choices.channels ?? [...series.keys()].filter(isRead);

  function add(): void {
    closeDialog();
    attempt(() => onAdd(reading!));
  }
  const footer = (
    <>
      <Button onClick={closeDialog}>Cancel</Button>
      <Button tone="primary" disabled={!reading || outcome.choices !== choices} onClick={add}>
        Add the measurement
      </Button>
    </>
  );
  return (
    <Dialog title={`Read ${file.name}`} size="medium" footer={footer}>
      <div className="reading-choices">
        <Row label="Horizontal axis">
          <Select
            label="Horizontal axis"
            value={String(choices.axis ?? "auto")}
            options={[AUTOMATIC, ...labels.map((label, k) => ({ value: String(k), label }))]}
            onChange={(axis) =>
              choose({ axis: axis === "auto" ? undefined : Number(axis), channels: undefined })
            }
          />
        </Row>
        <Row label="Its unit">
          <Select
            label="Unit of the axis"
            value={choices.axisUnit ?? "auto"}
            options={AXIS_UNITS}
            onChange={(unit) => choose({ axisUnit: unit === "auto" ? undefined : unit })}
          />
        </Row>
        <Row label="Channels">
          <div className="reading-channels scroll">
            {labels.map(
              (label, k) =>
                k !== choices.axis && (
                  <Checkbox
                    key={k}
                    checked={channels.includes(k)}
                    onChange={(on) =>
                      choose({ channels: on ? [...channels, k] : channels.filter((other) => other !== k) })
                    }
                  >
                    {label}
                  </Checkbox>
                ),
            )}
          </div>
        </Row>
        <Row label="Their unit">
          <Select
            label="Unit of the channels"
            value={choices.levelUnit ?? "auto"}
            options={LEVEL_UNITS}
            onChange={(unit) => choose({ levelUnit: unit === "auto" ? undefined : unit })}
          />
        </Row>
        {outcome?.failure && <Notice severity="warning">{outcome.failure}</Notice>}
        {reading?.problems.slice(0, 3).map(({ severity, message }) => (
          <Notice key={message} severity={severity}>
            {message}
          </Notice>
        ))}
        {reading && <Preview reading={reading} />}
      </div>
    </Dialog>
  );
}
