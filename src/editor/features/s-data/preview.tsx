import { CircleCheck } from "lucide-react";
import { type ReactElement, type ReactNode, useCallback, useMemo, useState } from "react";
import type { StoredSData } from "../../../design/data-schema.ts";
import { formatCount } from "../../../design/limits.ts";
import { type Problem, messageOf } from "../../../design/problem.ts";
import type { SDataSummary } from "../../../formats/s-data/preview.ts";
import type { Finding } from "../../../formats/s-data/properties.ts";
import { type WaveMap, applyWaveMap, plainMap } from "../../../formats/s-data/wave-map.ts";
import { Checkbox, Segmented } from "../../ui/choice.tsx";
import { Hint, Notice, Row, SeverityIcon } from "../../ui/layout.tsx";
import { NameField } from "../../ui/text-field.tsx";
import { useAsync } from "../../ui/use-async.ts";
import { DataPlot } from "./data-plot.tsx";
import { WaveTable } from "./wave-table.tsx";
import { previewWorker } from "./worker.ts";

/** What the user has made of some data so far. */
interface Draft {
  original: StoredSData;
  name: string;
  setName: (name: string) => void;
  map: WaveMap;
  setMap: (map: WaveMap) => void;
  /** With the map applied, unless that has a fault. */
  data: StoredSData;
  fault: string | undefined;
  summary: SDataSummary | undefined;
}

export function useSummary(data: StoredSData): { value?: SDataSummary; failure?: string } {
  return useAsync(useCallback(() => previewWorker.call((api) => api.summariseSData(data)), [data]));
}

export function useDraft(original: StoredSData, firstName: string): Draft {
  const [name, setName] = useState(firstName);
  const [map, setMap] = useState(() => plainMap(original));
  const { data, fault } = useMemo(() => {
    try {
      return { data: applyWaveMap(original, map), fault: undefined };
    } catch (caught) {
      return { data: original, fault: messageOf(caught) };
    }
  }, [original, map]);
  const { value: summary, failure } = useSummary(data);
  return { original, name, setName, map, setMap, data, fault: fault ?? failure, summary };
}

function FindingLine({ finding: { ok, text } }: { finding: Finding }): ReactElement {
  return (
    <li>
      {ok ? (
        <CircleCheck size={14} className="severity note" aria-hidden />
      ) : (
        <SeverityIcon severity="warning" />
      )}
      {text}
    </li>
  );
}

export function Findings({ summary }: { summary: SDataSummary | undefined }): ReactElement {
  if (!summary)
    return (
      <ul className="findings hint">
        <li>Checking the data…</li>
      </ul>
    );
  const { bandText, points, passivity, reciprocity } = summary;
  return (
    <ul className="findings">
      <li>
        {bandText}, {formatCount(points)} {points === 1 ? "point" : "points"}
      </li>
      <FindingLine finding={passivity} />
      <FindingLine finding={reciprocity} />
    </ul>
  );
}

interface PreviewProps {
  draft: Draft;
  /** What reading the file had to say. */
  problems?: Problem[];
  /** Whether the file states its convention. */
  stated?: boolean;
  /** Throws to refuse a name. */
  checkName: (name: string) => void;
  /** More settings, under the map. */
  children?: ReactNode;
}

export function Preview({ draft, problems = [], stated, checkName, children }: PreviewProps): ReactElement {
  const { original, name, map, setMap, data, fault, summary } = draft;
  function rename(to: string): void {
    checkName(to);
    draft.setName(to);
  }
  return (
    <div className="data-preview">
      <div>
        <DataPlot name={name} data={data} />
        <Findings summary={summary} />
        {problems
          .filter(({ code }) => code !== "phase-convention" || map.convention === original.convention)
          .map(({ severity, message }) => (
            <Notice key={message} severity={severity}>
              {message}
            </Notice>
          ))}
      </div>
      <div>
        <Row label="Name">
          <NameField label="Name of the data" name={name} onRename={rename} />
        </Row>
        <Row
          label="Phase convention"
          help="In the optical one, exp(−iωt), a delay makes the phase rise with frequency. Electrical data is conjugated for use."
        >
          <Segmented
            label="Phase convention"
            value={map.convention}
            options={[
              { value: "optical", label: "Optical, exp(−iωt)" },
              { value: "electrical", label: "Electrical, exp(+jωt)" },
            ]}
            onChange={(convention) => setMap({ ...map, convention })}
          />
          <Hint>
            {stated
              ? `The file states that it is ${original.convention}.`
              : summary && `Detected: ${summary.detected}, ${summary.reason}.`}
          </Hint>
        </Row>
        <Row label="Direction" help="Some programs name an element's input first, and others its output.">
          <Checkbox checked={map.transposed} onChange={(transposed) => setMap({ ...map, transposed })}>
            Swap inputs and outputs
          </Checkbox>
        </Row>
        <WaveTable data={original} map={map} onChange={setMap} />
        {fault && <Notice severity="error">{fault}</Notice>}
        {children}
      </div>
    </div>
  );
}
