import { FileUp } from "lucide-react";
import { type ReactElement, useMemo, useState } from "react";
import type { WaveformApi } from "../../../../workers/waveform.ts";
import { readPoints } from "../../../components/active/points.ts";
import type { Points } from "../../../components/active/types.ts";
import { findParameter } from "../../../components/settings.ts";
import { formatMeasure } from "../../../design/format-number.ts";
import { formatCount } from "../../../design/limits.ts";
import { own } from "../../../design/names.ts";
import { fail, messageOf } from "../../../design/problem.ts";
import { extent } from "../../../numerics/order.ts";
import { setSetting } from "../../edits/parts.ts";
import { WorkerClient } from "../../engine/worker-client.ts";
import type { PartSectionProps } from "../../extensions.ts";
import { attempt, toast } from "../../state/messages.ts";
import { circuitNamed, edit } from "../../state/store.ts";
import { Button } from "../../ui/button.tsx";
import { Select } from "../../ui/choice.tsx";
import { chooseFiles } from "../../ui/download.ts";
import { Hint, Notice, Row, Section } from "../../ui/layout.tsx";
import { TextField } from "../../ui/text-field.tsx";
import { thin } from "./thin.ts";
import "./time.css";

const reader = new WorkerClient<WaveformApi>(
  () => new Worker(new URL("../../../../workers/waveform.ts", import.meta.url), { type: "module" }),
);

const TIME_UNITS = [
  { value: "", label: "As the file says" },
  ...["fs", "ps", "ns", "µs", "ms", "s"].map((label, k) => ({ value: String(3 * k - 15), label })),
];
/** A longer list of points is not for typing. */
const MOST_TYPED = 2000;

function read(text: string): Points | string {
  try {
    return readPoints(text, (fault) => fail("points", `The source ${fault}`));
  } catch (caught) {
    return messageOf(caught);
  }
}

function Preview({ points: { time, value } }: { points: Points }): ReactElement {
  const [{ low, high }, end] = [extent(value), time[time.length - 1]];
  const { x, y } = thin(time, value);
  const line = Array.from(
    x,
    (t, k) => `${(t - time[0]) / (end - time[0])},${(high - y[k]) / (high - low || 1)}`,
  ).join(" ");
  return (
    <>
      <svg
        className="time-preview"
        viewBox="0 -0.1 1 1.2"
        preserveAspectRatio="none"
        role="img"
        aria-label="The waveform"
      >
        <polyline points={line} />
      </svg>
      <Hint>
        {formatCount(time.length)} points to {formatMeasure(end, "s", 3)}, from {formatMeasure(low, "V", 3)}{" "}
        to {formatMeasure(high, "V", 3)}.
      </Hint>
    </>
  );
}

export default function WaveformSection({ name, instance, component }: PartSectionProps): ReactElement {
  const stored = instance.settings?.points ?? findParameter(component, "points")!.default;
  const text = typeof stored === "string" ? stored : "";
  const points = useMemo(() => read(text), [text]);
  const [unit, setUnit] = useState("");
  const store = (value: string): void =>
    edit((design, circuit) => {
      const target = own(circuitNamed(design, circuit).instances, name);
      if (target?.component === component.name) setSetting(target, "points", value || undefined);
    });
  async function load(): Promise<void> {
    const [file] = await chooseFiles();
    if (!file) return;
    const reading = await reader.call((api) => api.read(file, unit === "" ? undefined : Number(unit)));
    store(reading.points);
    for (const warning of reading.warnings) toast(warning, "warning");
  }
  return (
    <Section title="Waveform">
      {typeof points === "string" ? <Notice severity="error">{points}</Notice> : <Preview points={points} />}
      {text.length <= MOST_TYPED && (
        <Row label="points" help='Times in s with voltages, as "time value; time value".'>
          <TextField label="points" value={text} onCommit={store} />
        </Row>
      )}
      <Row label="File's times" help="The unit of the times in the next file that is loaded.">
        <Select label="Unit of the file's times" value={unit} options={TIME_UNITS} onChange={setUnit} />
      </Row>
      <div>
        <Button icon={FileUp} onClick={() => attempt(load)}>
          Load CSV…
        </Button>
      </div>
    </Section>
  );
}
