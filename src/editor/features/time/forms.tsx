import { X } from "lucide-react";
import type { ReactElement } from "react";
import type {
  EoResponseSettings,
  EyeSettings,
  OpticalSpectrumSettings,
  TransientSettings,
} from "../../../analyses/time/schema.ts";
import type { FormProps } from "../../extensions.ts";
import { IconButton } from "../../ui/button.tsx";
import { Segmented, Select } from "../../ui/choice.tsx";
import { Row, Section } from "../../ui/layout.tsx";
import { OptionalRow } from "../rf/optional-row.tsx";
import { setter } from "../trials/cards.tsx";
import { useChoices } from "./choices.ts";
import { PickRow, SignalRow, Stepping, automatic, chosenFor, useShown } from "./form-rows.tsx";
import "./time.css";

function SignalList({ name, settings, change }: FormProps<TransientSettings>): ReactElement {
  const shown = useShown(name);
  const listed = settings.signals ?? Object.keys(shown?.signals ?? {});
  const set = (signals: string[]): void =>
    setter(change)("signals")(signals.length > 0 ? signals : undefined);
  const others = useChoices().signals.filter(({ value }) => !listed.includes(value));
  return (
    <Section title="Signals">
      <ul className="time-signals">
        {listed.map((signal) => (
          <li key={signal}>
            <span>{signal}</span>
            <IconButton
              icon={X}
              label={`Remove the signal ${signal}`}
              onClick={() => set(listed.filter((other) => other !== signal))}
            />
          </li>
        ))}
      </ul>
      <Select
        label="Add a signal"
        value=""
        options={[{ value: "", label: "Add a signal…" }, ...others]}
        onChange={(signal) => set([...listed, signal])}
      />
    </Section>
  );
}

const STARTS = [
  { value: "steady", label: "Steady" },
  { value: "dark", label: "Dark" },
] as const;

export function TransientForm(form: FormProps<TransientSettings>): ReactElement {
  const { settings, change } = form;
  const { inputs } = useChoices();
  const duration = automatic(useShown(form.name)?.duration, 1e-12);
  const setInput = (input: string | undefined): void =>
    change((draft) => {
      if (input !== undefined) return void (draft.input = input);
      delete draft.input;
      delete draft.wavelength;
    });
  return (
    <>
      <Section title="Run">
        <OptionalRow
          form={form}
          field="duration"
          label="Duration"
          unit="s"
          shownIn="ps"
          placeholder={duration}
          help="Left empty, it is chosen from the sources."
        />
        <Row label="Start" help="Whether the light has always been on, or is switched on at time 0.">
          <Segmented
            label="Start"
            value={settings.start ?? (settings.input ? "dark" : "steady")}
            options={STARTS}
            onChange={setter(change)("start")}
          />
        </Row>
        {(inputs.length > 0 || settings.input) && (
          <PickRow
            label="Light in"
            help="An external port that gets 1 mW."
            value={settings.input}
            blank="Lasers only"
            options={inputs}
            onChange={setInput}
          />
        )}
        {settings.input && (
          <OptionalRow
            form={form}
            field="wavelength"
            label="At"
            unit="µm"
            shownIn="nm"
            placeholder="spectrum's centre"
            help="The wavelength of that light."
          />
        )}
      </Section>
      <SignalList {...form} />
      <Stepping form={form} />
      <Section title="Record">
        <OptionalRow
          form={form}
          field="points"
          label="Points"
          unit=""
          placeholder="100001"
          help="A longer run keeps evenly spaced samples, up to this many."
        />
      </Section>
    </>
  );
}

const BLIND = { value: "/", label: "None: decide by level" };
const LEVELS = [
  { value: "2", label: "NRZ" },
  { value: "4", label: "PAM4" },
];

export function EyeForm(form: FormProps<EyeSettings>): ReactElement {
  const { settings, change } = form;
  const blind = settings.symbol_rate !== undefined;
  const setSource = (source: string | undefined): void =>
    change((draft) => {
      for (const field of ["source", "symbol_rate", "levels"] as const) delete draft[field];
      if (source === BLIND.value) draft.symbol_rate = 25e9;
      else if (source !== undefined) draft.source = source;
    });
  return (
    <>
      <Section title="Eye">
        <SignalRow form={form} />
        <PickRow
          label="Pattern"
          help="The PRBS source that the signal follows. It gives the symbol rate, and what each symbol should be."
          value={blind ? BLIND.value : settings.source}
          blank={chosenFor(settings.source, useShown(form.name)?.source)}
          options={[...useChoices().patterns, BLIND]}
          onChange={setSource}
        />
        {blind && (
          <>
            <OptionalRow
              form={form}
              field="symbol_rate"
              label="Rate"
              unit="Hz"
              shownIn="GHz"
              help="Symbols a second."
            />
            <Row label="Format">
              <Segmented
                label="Format"
                value={String(settings.levels ?? 2)}
                options={LEVELS}
                onChange={(levels) => setter(change)("levels")(levels === "4" ? 4 : 2)}
              />
            </Row>
          </>
        )}
        <OptionalRow
          form={form}
          field="symbols"
          label="Symbols"
          unit=""
          placeholder="2000"
          help="How many are folded. More take longer, but no more memory."
        />
        <OptionalRow
          form={form}
          field="skip"
          label="Skip"
          unit=""
          placeholder="0"
          help="Symbols to leave out at the start, beyond the circuit's own delay."
        />
      </Section>
      <Stepping form={form} />
    </>
  );
}

const QUANTITIES = [
  { value: "power", label: "Power" },
  { value: "phase", label: "Phase" },
] as const;

export function ResponseForm(form: FormProps<EoResponseSettings>): ReactElement {
  const { settings, change } = form;
  const { sources, signals } = useChoices();
  const shown = useShown(form.name);
  const signal = settings.signal ?? shown?.signal;
  const optical =
    settings.quantity !== undefined ||
    signals.some(({ value, optical: isLight }) => isLight && value === signal);
  return (
    <>
      <Section title="Response">
        <PickRow
          label="Source"
          help="The voltage source that gets the small signal, at its bias."
          value={settings.source}
          blank={chosenFor(settings.source, shown?.source)}
          options={sources}
          onChange={setter(change)("source")}
        />
        <SignalRow form={form} />
        {optical && (
          <Row label="Of its">
            <Segmented
              label="Quantity"
              value={settings.quantity ?? "power"}
              options={QUANTITIES}
              onChange={(quantity) => setter(change)("quantity")(quantity === "phase" ? quantity : undefined)}
            />
          </Row>
        )}
        <OptionalRow
          form={form}
          field="stop"
          label="Up to"
          unit="Hz"
          shownIn="GHz"
          placeholder="automatic"
          help="Left empty, the range is fitted to the bandwidth."
        />
        <OptionalRow
          form={form}
          field="points"
          label="Points"
          unit=""
          placeholder="401"
          help="Of the curve. The bandwidth does not depend on them."
        />
      </Section>
      <Stepping form={form} quiet />
    </>
  );
}

export function OpticalSpectrumForm(form: FormProps<OpticalSpectrumSettings>): ReactElement {
  const resolution = automatic(useShown(form.name)?.resolution, 1e9);
  return (
    <>
      <Section title="Analyser">
        <SignalRow form={form} opticalOnly />
        <OptionalRow
          form={form}
          field="span"
          label="Span"
          unit="Hz"
          shownIn="GHz"
          placeholder="automatic"
          help="The full width that is shown around each laser."
        />
        <OptionalRow
          form={form}
          field="resolution"
          label="Resolution"
          unit="Hz"
          shownIn="GHz"
          placeholder={resolution}
          help="The resolution bandwidth is this or finer."
        />
        <OptionalRow
          form={form}
          field="averages"
          label="Averages"
          unit=""
          placeholder="32"
          help="How many stretches of the signal are averaged."
        />
      </Section>
      <Stepping form={form} />
    </>
  );
}
