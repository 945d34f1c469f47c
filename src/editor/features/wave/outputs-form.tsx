import { ChartLine } from "lucide-react";
import type { ReactElement } from "react";
import { fail } from "../../../design/problem.ts";
import type { Design, Scalar } from "../../../design/schema.ts";
import { Scope } from "../../../design/scope.ts";
import {
  type Measure,
  type MetricSettings,
  type MonitorSettings,
  WAVE_DEFAULTS,
} from "../../../device/wave/settings.ts";
import { freeKey, renameKey } from "../../edits/records.ts";
import { renameInAnalyses } from "../../edits/references.ts";
import { attempt } from "../../state/messages.ts";
import { edit, editorState, showAnalysis } from "../../state/store.ts";
import { Button } from "../../ui/button.tsx";
import { Select } from "../../ui/choice.tsx";
import { ScalarField } from "../../ui/scalar-field.tsx";
import { SelectRow } from "../../ui/select-row.tsx";
import { textOfValue } from "../../ui/value-text.ts";
import { axisFor, nextAxis } from "../sweep/model.ts";
import { setter } from "../trials/cards.tsx";
import { elementLabel } from "../trials/fields.tsx";
import { type SolveSettings, solveNamed } from "./model.ts";
import {
  BoundsRows,
  ElementPicker,
  NamedCards,
  OptionalRow,
  type SolveForm,
  usualElement,
  within,
} from "./rows.tsx";

const MEASURES: { value: Measure; label: string }[] = [
  { value: "power", label: "Power" },
  { value: "db", label: "Power in dB" },
  { value: "phase", label: "Phase" },
  { value: "group_delay_fs", label: "Group delay" },
];

/** In µm. */
function middleOfBand(
  { parameters }: Design,
  { wavelength = WAVE_DEFAULTS.wavelength }: SolveSettings,
): number {
  const read = (end: Scalar): number => new Scope(parameters).number(end, "µm", "The band");
  return Number(((read(wavelength.start) + read(wavelength.stop)) / 2).toPrecision(10));
}

const usualMetric = ({ settings, waves, preview }: SolveForm): MetricSettings => ({
  element: usualElement(waves, preview),
  wavelength: middleOfBand(editorState().design, settings),
});

/** A sweep of the fibre's place if that is a parameter, and otherwise of the first slider. It needs a metric that is one number. */
function addSweep(form: SolveForm): void {
  const { name, settings, axes } = form;
  const { design } = editorState();
  if (Object.keys(design.parameters).length === 0)
    fail("sweep", "A sweep varies a parameter. Add one to the design, and use it in the cell or in a port.");
  const fibre = Object.values(settings.ports ?? {})
    .map((port) => (port.type === "beam" ? port[axes[0]] : undefined))
    .find((place) => typeof place === "string" && Object.hasOwn(design.parameters, place));
  const axis = fibre === undefined ? nextAxis(design, []) : axisFor(design, String(fibre));
  const sweep = freeKey(`${axis.target}_sweep`, design.analyses);
  edit((draft) => {
    const metrics = (solveNamed(draft, name)!.metrics ??= {});
    if (Object.values(metrics).every(({ wavelength }) => wavelength === undefined))
      metrics[freeKey("power", metrics)] = usualMetric(form);
    const numbers = Object.keys(metrics).filter((one) => metrics[one].wavelength !== undefined);
    draft.analyses[sweep] = { type: "sweep", analysis: name, vary: [axis], metrics: numbers };
  });
  showAnalysis(sweep);
}

export function Metrics(form: SolveForm): ReactElement {
  const { name, settings, change, waves } = form;
  const rename = (from: string, to: string): void =>
    edit((design) => {
      const solve = solveNamed(design, name)!;
      solve.metrics = renameKey(solve.metrics!, from, to);
      renameInAnalyses(design, { metric: (one, owner) => (owner === name && one === from ? to : one) });
    });
  return (
    <>
      <NamedCards<MetricSettings>
        title="Metrics"
        noun="metric"
        hint="Figures to read beside the plot, and to sweep."
        stem="power"
        items={settings.metrics ?? {}}
        change={within(change, "metrics", () => ({}))}
        create={() => usualMetric(form)}
        rename={rename}
        describe={({ element }) => elementLabel(element)}
      >
        {(metric, changeOne) => {
          const set = setter(changeOne);
          return (
            <>
              <ElementPicker element={metric.element} waves={waves} onChange={set("element")} />
              <SelectRow
                label="Measure"
                value={metric.measure ?? "power"}
                options={MEASURES}
                onChange={set("measure")}
              />
              <OptionalRow
                label="Wavelength"
                help="Left empty, the metric is a list over the band"
                unit="µm"
                shownIn="nm"
                value={metric.wavelength}
                placeholder="every point"
                onChange={set("wavelength")}
              />
            </>
          );
        }}
      </NamedCards>
      <div className="section wave-sequel">
        <Button icon={ChartLine} onClick={() => attempt(() => addSweep(form))}>
          Sweep a parameter
        </Button>
      </div>
    </>
  );
}

export function Monitors({ settings, change, axes, preview }: SolveForm): ReactElement {
  const [normal] = axes;
  const { [`${normal}_min` as const]: low = 0, [`${normal}_max` as const]: high = 0 } =
    preview?.estimate.bounds ?? {};
  return (
    <NamedCards<MonitorSettings>
      title="Monitors"
      noun="monitor"
      hint={`The field on a ${axes.length === 2 ? "line" : "plane"}, and the power that crosses it.`}
      stem="monitor"
      items={settings.monitors ?? {}}
      change={within(change, "monitors", () => ({}))}
      create={() => ({ normal, at: Math.round(5 * (low + high)) / 10 })}
      describe={(monitor) =>
        `${monitor.normal} = ${textOfValue(monitor.at)}${typeof monitor.at === "number" ? " µm" : ""}`
      }
    >
      {(monitor, changeOne) => (
        <>
          <div className="pair">
            <Select
              label="Normal"
              value={monitor.normal}
              options={axes}
              onChange={(axis) =>
                changeOne((draft) => {
                  draft.normal = axis;
                  delete draft.bounds;
                })
              }
            />
            <span>=</span>
            <ScalarField
              label="Place of the monitor"
              unit="µm"
              value={monitor.at}
              onChange={setter(changeOne)("at")}
            />
          </div>
          <BoundsRows
            prefix="Monitor "
            axes={axes.filter((axis) => axis !== monitor.normal)}
            bounds={monitor.bounds}
            chosen={preview?.estimate.bounds}
            change={within(changeOne, "bounds", () => ({}))}
          />
        </>
      )}
    </NamedCards>
  );
}
