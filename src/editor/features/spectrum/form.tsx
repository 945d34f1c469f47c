import { type ReactElement, useRef } from "react";
import type { SpectrumSettings } from "../../../analyses/metrics/schema.ts";
import { C0 } from "../../../design/constants.ts";
import type { Range } from "../../../design/grid.ts";
import { splitWave } from "../../../design/names.ts";
import type { Scalar } from "../../../design/schema.ts";
import { FEATURES, type FormProps } from "../../extensions.ts";
import { type SeriesLine, seriesLine } from "../../plot/figure.ts";
import { setView } from "../../plot/view.ts";
import { ProblemList } from "../../results/problem-list.tsx";
import { attempt } from "../../state/messages.ts";
import { plotOption, setPlotOptions, usePlotOption } from "../../state/plot-options.ts";
import { editorState } from "../../state/store.ts";
import { Checkbox, Segmented, Select } from "../../ui/choice.tsx";
import { Fold, Row, Section } from "../../ui/layout.tsx";
import { ScalarField, useDesignScope } from "../../ui/scalar-field.tsx";
import { ScalarRow } from "../../ui/scalar-row.tsx";
import { useLive } from "./live.ts";
import { Pins } from "./pins.tsx";
import type { OutputChoice, SpectrumDrawing } from "./solve.ts";
import { NO_ZOOM } from "./view.ts";

/** A wave's name without "@0", where its port has no other mode. */
export function waveLabel(wave: string, { outputs }: Pick<SpectrumDrawing, "outputs">): string {
  const { port } = splitWave(wave);
  return outputs.some((output) => output.wave === `${port}@1`) ? wave : port;
}

/** A lit output keeps its colour and dash whichever others are shown. */
export function waveLine(wave: string, { outputs }: Pick<SpectrumDrawing, "outputs">): SeriesLine {
  return seriesLine(
    Math.max(
      0,
      outputs.filter(({ lit }) => lit).findIndex((output) => output.wave === wave),
    ),
  );
}

const Swatch = ({ color, dash }: SeriesLine): ReactElement => (
  <i className="swatch" data-dash={dash} style={{ background: color }} />
);

function RangeSection({ name, settings, change }: FormProps<SpectrumSettings>): ReactElement {
  const scope = useDesignScope();
  const errors = useLive((live) => live.errors);
  const kind = settings.frequency && !settings.wavelength ? "frequency" : "wavelength";
  const range: Partial<Range> = settings[kind] ?? {};
  const [unit, shownIn] = kind === "wavelength" ? (["µm", "nm"] as const) : (["Hz", "THz"] as const);
  const set = (field: keyof Range) => (value: Scalar) => {
    change((draft) => void (draft[kind] = { ...range, [field]: value } as Range));
    if (field !== "points") setView(name, NO_ZOOM);
  };
  const errorOf = (field: string): string | undefined =>
    errors
      .find(({ place }) => place.analysis !== undefined && place.setting === field)
      ?.message.replace(/^Analysis ".*?"[:,] /, "");

  function switchKind(to: typeof kind): void {
    if (to === kind) return;
    const converted = (field: "start" | "stop"): number =>
      Number((C0 / scope.number(range[field] ?? 0, unit, `The ${field}`)).toPrecision(7));
    const next = { start: converted("stop"), stop: converted("start"), points: range.points ?? 1001 };
    change((draft) => {
      delete draft[kind];
      draft[to] = next;
    });
  }

  const kinds = [
    { value: "wavelength", label: "λ" },
    { value: "frequency", label: "f" },
  ] as const;
  return (
    <Section
      title={kind === "wavelength" ? "Wavelength" : "Frequency"}
      tools={
        <Segmented
          label="Even steps in"
          value={kind}
          options={kinds}
          onChange={(to) => attempt(() => switchKind(to))}
        />
      }
    >
      <div className="pair">
        <ScalarField
          label="Start"
          value={range.start}
          unit={unit}
          shownIn={shownIn}
          error={errorOf("start")}
          onChange={set("start")}
        />
        <span>to</span>
        <ScalarField
          label="Stop"
          value={range.stop}
          unit={unit}
          shownIn={shownIn}
          error={errorOf("stop")}
          onChange={set("stop")}
        />
      </div>
      <ScalarRow
        label="Points"
        value={range.points}
        unit=""
        error={errorOf("points")}
        onChange={set("points")}
      />
    </Section>
  );
}

type Choices = Pick<SpectrumDrawing, "inputs" | "input" | "outputs">;

/** Selects the same object for as long as the choices are the same, so that a slider does not redraw the list. */
function useChoices(): (live: ReturnType<typeof useLive.getState>) => Choices | undefined {
  const last = useRef<{ key: string; choices: Choices }>(undefined);
  return ({ drawn }) => {
    if (!drawn) return undefined;
    const { inputs, input, outputs } = drawn.drawing;
    const key = JSON.stringify([inputs, input, outputs]);
    if (last.current?.key !== key) last.current = { key, choices: { inputs, input, outputs } };
    return last.current.choices;
  };
}

const NO_WAVES: string[] = [];

function Traces({ name }: { name: string }): ReactElement | null {
  const drawing = useLive(useChoices());
  // A box follows its click at once, however long the curves take.
  const [asked] = usePlotOption(name, "shown", NO_WAVES);
  const [hidden] = usePlotOption(name, "hidden", NO_WAVES);
  const isShown = ({ wave, shown }: OutputChoice): boolean =>
    asked.includes(wave) || (shown && !hidden.includes(wave));
  if (drawing?.input === undefined) return null;

  function show(wave: string, on: boolean): void {
    const without = (key: string): string[] =>
      plotOption<string[]>(editorState().design, name, key, []).filter((other) => other !== wave);
    setPlotOptions(name, {
      shown: [...without("shown"), ...(on ? [wave] : [])],
      hidden: [...without("hidden"), ...(on ? [] : [wave])],
    });
  }

  const inputs = drawing.inputs.map((value) => ({ value, label: waveLabel(value, drawing) }));
  const [lit, dark] = [true, false].map((is) => drawing.outputs.filter((output) => output.lit === is));
  const folded = dark.length > 1;
  const choice = (output: OutputChoice): ReactElement => (
    <Checkbox key={output.wave} checked={isShown(output)} onChange={(on) => show(output.wave, on)}>
      {output.lit && <Swatch {...waveLine(output.wave, drawing)} />}
      <span className={output.lit ? undefined : "hint"}>
        {waveLabel(output.wave, drawing)}
        {!output.lit && !folded && " (dark)"}
      </span>
    </Checkbox>
  );
  return (
    <Section title="Traces">
      <Row label="Input">
        <Select
          label="Input"
          value={drawing.input}
          options={inputs}
          onChange={(input) => setPlotOptions(name, { input })}
        />
      </Row>
      <div className="trace-list">{[...lit, ...(folded ? [] : dark)].map(choice)}</div>
      {folded && (
        <Fold title={`${dark.length} dark outputs`} open={dark.some(({ shown }) => shown) || undefined}>
          <div className="trace-list">{dark.map(choice)}</div>
        </Fold>
      )}
      <ProblemList problems={drawing.outputs.flatMap(({ darkness }) => darkness ?? [])} />
    </Section>
  );
}

export function SpectrumForm(props: FormProps<SpectrumSettings>): ReactElement {
  return (
    <>
      <RangeSection {...props} />
      <Traces name={props.name} />
      <Pins />
      {FEATURES.map(
        ({ SpectrumSection }, i) => SpectrumSection && <SpectrumSection key={i} analysis={props.name} />,
      )}
    </>
  );
}
