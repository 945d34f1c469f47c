import { Plus, X } from "lucide-react";
import type { ReactElement } from "react";
import { sweepable } from "../../../analyses/sweep-axes.ts";
import type { SweepSettings } from "../../../analyses/sweep-setup.ts";
import type { SweepResult } from "../../../analyses/sweep.ts";
import { elementName, own, splitElement } from "../../../design/names.ts";
import { useRuns } from "../../engine/runs.ts";
import type { FormProps } from "../../extensions.ts";
import { editorState, useEditor } from "../../state/store.ts";
import { Button, IconButton } from "../../ui/button.tsx";
import { Checkbox, Select } from "../../ui/choice.tsx";
import { Hint, Row, Section } from "../../ui/layout.tsx";
import { Menu, MenuItem } from "../../ui/menu.tsx";
import { MetricPicker, useMetrics } from "../metrics/picker.tsx";
import { useWaves, withoutModeZero } from "../spectrum/waves.ts";
import { AxisSection } from "./axis-section.tsx";
import { elementLabel } from "../trials/fields.tsx";
import { nextAxis } from "./model.ts";

type Props = FormProps<SweepSettings>;

const useResult = (name: string): SweepResult | undefined =>
  useRuns(({ runs }) => runs.get(name)?.shown?.result as SweepResult | undefined);

function Metrics({
  settings,
  change,
  repeated,
  isSpectrum,
}: Props & { repeated: string; isSpectrum: boolean }): ReactElement {
  const declared = Object.keys(useMetrics(repeated));
  const kept = settings.metrics ?? declared;
  const keep = (metric: string, on: boolean): void =>
    change((draft) => {
      const next = [...kept.filter((other) => other !== metric), ...(on ? [metric] : [])];
      const isAll = next.length === declared.length && declared.every((other) => next.includes(other));
      if (isAll) delete draft.metrics;
      else draft.metrics = next;
    });
  return (
    <Section title="Metrics">
      {!isSpectrum && !settings.metrics && <Hint>All that {repeated} gives.</Hint>}
      <div className="trace-list">
        {[...new Set([...declared, ...kept])].map((metric) => (
          <Checkbox key={metric} checked={kept.includes(metric)} onChange={(on) => keep(metric, on)}>
            <span>{metric}</span>
          </Checkbox>
        ))}
      </div>
      {isSpectrum && (
        <Row label="Add">
          <MetricPicker
            label="Add a metric"
            analysis={repeated}
            value=""
            onChange={(metric) => settings.metrics && keep(metric, true)}
          />
        </Row>
      )}
    </Section>
  );
}

/** "in@0->out@0" as it is written in a file. */
function shortPath(element: string): string {
  const waves = splitElement(element);
  return waves ? elementName(withoutModeZero(waves.from), withoutModeZero(waves.to)) : element;
}

const MOST_OFFERED = 200;

function Curves({ name, settings, change }: Props): ReactElement {
  const { inputs, outputs } = useWaves();
  const chosen = Object.keys(useResult(name)?.curves.find(Boolean)?.power ?? {});
  const kept = (settings.curves ?? chosen).map(shortPath);
  const set = (curves: string[]): void => change((draft) => void (draft.curves = curves));
  const offered = inputs
    .flatMap((from) => outputs.map((to) => elementName(from, to)))
    .filter((path) => !kept.includes(path))
    .slice(0, MOST_OFFERED);
  const add = (
    <div className="row-tools">
      <Menu trigger={<IconButton icon={Plus} label="Add a curve" />}>
        {offered.map((path) => (
          <MenuItem key={path} onSelect={() => set([...kept, path])}>
            {elementLabel(path)}
          </MenuItem>
        ))}
      </Menu>
    </div>
  );
  return (
    <Section title="Curves" tools={add}>
      {kept.map((path) => (
        <div key={path} className="inline">
          <span className="grow plain-value">{elementLabel(path)}</span>
          <div className="row-tools">
            <IconButton
              icon={X}
              label={`Remove the curve ${elementLabel(path)}`}
              onClick={() => set(kept.filter((other) => other !== path))}
            />
          </div>
        </div>
      ))}
      {kept.length === 0 ? (
        <Hint>None are kept.</Hint>
      ) : (
        <Checkbox
          checked={settings.refine ?? false}
          onChange={(refine) => change((draft) => void (draft.refine = refine))}
        >
          Refine, for narrow resonances
        </Checkbox>
      )}
    </Section>
  );
}

export function SweepForm(props: Props): ReactElement {
  const { settings, change } = props;
  const analyses = useEditor(({ design }) => design.analyses);
  const names = sweepable({ analyses });
  const repeated = settings.analysis ?? names.at(0) ?? "";
  const isSpectrum = own(analyses, repeated)?.type === "spectrum";
  const vary = settings.vary ?? [];
  const repeat = (analysis: string): void =>
    change((draft) => {
      draft.analysis = analysis;
      delete draft.metrics;
      if (analyses[analysis].type === "spectrum") return;
      delete draft.curves;
      delete draft.refine;
    });
  const addAxis = (): void =>
    change((draft) => void (draft.vary = [...vary, nextAxis(editorState().design, vary)]));
  return (
    <>
      <div className="section">
        <Row label="Repeat" help="The analysis that is run at every point">
          <Select label="Analysis to repeat" value={repeated} options={names} onChange={repeat} />
        </Row>
      </div>
      {vary.map((axis, a) => (
        <AxisSection
          key={a}
          title={a === 0 ? "Vary" : "And vary"}
          prefix={a === 0 ? "" : "Second"}
          axis={axis}
          onChange={(next) => change((draft) => void (draft.vary[a] = next))}
          onRemove={vary.length > 1 ? () => change((draft) => void draft.vary.splice(a, 1)) : undefined}
        />
      ))}
      {vary.length < 2 && (
        <div className="section">
          <Button tone="quiet" icon={Plus} onClick={addAxis}>
            {vary.length === 0 ? "Vary a parameter" : "Vary a second parameter"}
          </Button>
        </div>
      )}
      <Metrics {...props} repeated={repeated} isSpectrum={isSpectrum} />
      {isSpectrum && <Curves {...props} />}
    </>
  );
}
