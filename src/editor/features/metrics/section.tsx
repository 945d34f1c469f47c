import "./metrics.css";
import { ChevronDown, ChevronRight, Plus, X } from "lucide-react";
import { type ReactElement, Suspense, lazy, useEffect, useRef } from "react";
import type { MetricSettings } from "../../../analyses/metrics/schema.ts";
import { own } from "../../../design/names.ts";
import { usePlotOption } from "../../state/plot-options.ts";
import { edit, useEditor } from "../../state/store.ts";
import { IconButton } from "../../ui/button.tsx";
import { Checkbox } from "../../ui/choice.tsx";
import { Hint, Notice, Row, Section, SeverityIcon } from "../../ui/layout.tsx";
import { NameField } from "../../ui/text-field.tsx";
import { useLive } from "../spectrum/live.ts";
import { AddMetricMenu } from "./add-menu.tsx";
import { useOpenMetric } from "./add.ts";
import { formatMetric, isReadable, spectrumOf } from "./model.ts";
import { renameMetric } from "./rename.ts";

const MetricFields = lazy(async () => ({ default: (await import("./fields.tsx")).MetricFields }));

interface MetricProps {
  analysis: string;
  name: string;
}

const MOST_LISTED = 40;

/** The last value, in the unit that it was measured in. It is dimmed until it is that of the curves. */
function Value({ name }: { name: string }): ReactElement | null {
  const measured = useLive((live) => live.measured);
  const stale = useLive(({ drawn, errors }) => errors.length > 0 || !drawn?.drawing.measured);
  const value = own(measured?.metrics, name);
  if (!measured || value === undefined) return null;
  return (
    <output aria-label={name} aria-live="off" data-stale={stale} title={own(measured.reasons, name)}>
      {value === null ? <SeverityIcon severity="warning" /> : formatMetric(value, measured.settings[name])}
    </output>
  );
}

/** Why there is no value, or the whole of a list. */
function Details({ name }: { name: string }): ReactElement | null {
  const measured = useLive((live) => live.measured);
  const [value, reason] = [own(measured?.metrics, name), own(measured?.reasons, name)];
  if (reason !== undefined) return <Notice severity="warning">{reason}</Notice>;
  if (!Array.isArray(value)) return null;
  const listed = value
    .slice(0, MOST_LISTED)
    .map((entry) => formatMetric(entry, measured!.settings[name]).replace(" ", "\u00a0"));
  return <Hint>{[...listed, ...(value.length > MOST_LISTED ? ["…"] : [])].join(", ")}</Hint>;
}

function Editing({ analysis, name, metric }: MetricProps & { metric: MetricSettings }): ReactElement {
  const box = useRef<HTMLDivElement>(null);
  useEffect(() => {
    box.current!.parentElement!.scrollIntoView({ block: "nearest" });
  }, []);
  function rename(to: string): void {
    edit((design) => renameMetric(design, analysis, name, to));
    useOpenMetric.setState({ name: to });
  }
  return (
    <div ref={box} className="metric-fields">
      <Details name={name} />
      <Row label="Name" help="Sweeps, specs and goals call it by this name">
        <NameField label="Metric name" name={name} onRename={rename} />
      </Row>
      <MetricFields
        metric={metric}
        onChange={(next) => edit((design) => void (spectrumOf(design, analysis)!.metrics![name] = next))}
      />
    </div>
  );
}

function Metric({ analysis, name, metric }: MetricProps & { metric: MetricSettings }): ReactElement {
  const open = useOpenMetric((state) => state.name === name);
  const Chevron = open ? ChevronDown : ChevronRight;
  const remove = (): void =>
    edit((design) => {
      delete spectrumOf(design, analysis)!.metrics![name];
    });
  return (
    <div className="metric">
      <div className="inline">
        <button
          type="button"
          className="inline grow"
          aria-expanded={open}
          title={name}
          onClick={() => useOpenMetric.setState({ name: open ? undefined : name })}
        >
          <Chevron size={13} aria-hidden />
          <span className="plain-value">{name}</span>
        </button>
        <Value name={name} />
        <IconButton icon={X} label={`Remove the metric ${name}`} onClick={remove} />
      </div>
      {open && (
        <Suspense>
          {isReadable(metric) ? (
            <Editing analysis={analysis} name={name} metric={metric} />
          ) : (
            <Notice severity="error">
              It has no known measure, or no ports. Remove it and add it again.
            </Notice>
          )}
        </Suspense>
      )}
    </div>
  );
}

export function MetricsSection({ analysis }: { analysis: string }): ReactElement {
  const metrics = Object.entries(useEditor(({ design }) => spectrumOf(design, analysis)?.metrics) ?? {});
  const [marks, setMarks] = usePlotOption<boolean>(analysis, "marks", true);
  const add = <AddMetricMenu analysis={analysis} trigger={<IconButton icon={Plus} label="Add a metric" />} />;
  return (
    <Section title="Metrics" tools={add}>
      {metrics.length === 0 ? (
        <Hint>Read an FSR, a Q, a bandwidth or a loss from the curves.</Hint>
      ) : (
        <div>
          {metrics.map(([name, metric]) => (
            <Metric key={name} analysis={analysis} name={name} metric={metric} />
          ))}
          <Checkbox checked={marks} onChange={setMarks}>
            Mark them on the plot
          </Checkbox>
        </div>
      )}
    </Section>
  );
}
