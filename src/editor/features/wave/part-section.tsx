import "./wave.css";
import { Waves } from "lucide-react";
import type { ReactElement } from "react";
import { portsFromTop, solvedInstance } from "../../../components/solved-device.ts";
import type { Component } from "../../../components/types.ts";
import type { DataPort } from "../../../design/data-schema.ts";
import type { Instance } from "../../../design/schema.ts";
import { dataPortsOf } from "../../../device/wave/ports.ts";
import type { PartSectionProps } from "../../extensions.ts";
import { circuitNamed, edit, showAnalysis, useEditor } from "../../state/store.ts";
import { Button } from "../../ui/button.tsx";
import { Hint, Notice, Section } from "../../ui/layout.tsx";
import { SelectRow } from "../../ui/select-row.tsx";
import { useInspection } from "./inspections.ts";
import { SOLVE_KINDS, type SolveSettings, cellOf, kindOf, solveNamed, solvesOf, storedOf } from "./model.ts";
import { useSolveState } from "./solving.ts";
import { SolveButton } from "./status.tsx";

function Freshness({ name, settings }: { name: string; settings: SolveSettings }): ReactElement {
  const state = useSolveState(name);
  const { inspection, run } = state;
  const hasStored = useEditor(({ design }) => storedOf(design, name) !== undefined);
  const cell = useEditor(({ design }) => cellOf(design, settings));
  const is2d = settings.type === "wave_2d";
  const fault = inspection?.errors.at(0) ?? (state.isAsked ? run?.errors.at(0) : undefined);
  const isDue = inspection !== undefined && !inspection.stored;
  return (
    <>
      <Hint>
        {SOLVE_KINDS[kindOf(settings)].title}
        {!is2d && " solve"} of {cell}.{is2d && " 2D approximates 3D."}
        {inspection?.stored && " The stored result is up to date."}
      </Hint>
      {fault && <Notice severity="error">{fault.message}</Notice>}
      {isDue && !fault && (
        <Notice severity={is2d ? "note" : "warning"}>
          {hasStored
            ? "The stored result is stale: the device or its settings have changed. "
            : "No result is stored. "}
          {is2d
            ? "The circuit solves it afresh each time that it is opened."
            : "The circuit waits for a solve."}
        </Notice>
      )}
      <div className="wave-part-tools">
        <Button icon={Waves} onClick={() => showAnalysis(name)}>
          Show the solve
        </Button>
        {isDue && <SolveButton name={name} state={state} isDue={!is2d} hasResult={hasStored} />}
      </div>
    </>
  );
}

/** Gives the part the ports that its solve has now. Wires at ports that have gone are left for the problems to name. */
const become = (part: string, { settings }: Instance): void =>
  edit((design, circuit) => void (circuitNamed(design, circuit).instances[part].settings = settings));

function PortsNotice({
  name,
  part,
  component,
}: {
  name: string;
  part: string;
  component: Component;
}): ReactElement | null {
  const { inspection, isCurrent } = useInspection(name);
  const stored = useEditor(({ design }) => storedOf(design, name));
  if (!isCurrent || !inspection?.preview || inspection.errors.length > 0) return null;
  const ports = inspection.stored && stored ? portsFromTop(stored) : dataPortsOf(inspection.preview.ports);
  const modes = Math.max(...ports.map((port) => port.modes));
  const has = (port: DataPort): boolean =>
    component.ports.some((one) => one.name === port.name && one.modes === modes);
  if (ports.length === component.ports.length && ports.every(has)) return null;
  return (
    <Notice severity="note">
      <p>The solve has other ports or modes than this part.</p>
      <Button onClick={() => become(part, solvedInstance(name, ports))}>Take the solve's</Button>
    </Notice>
  );
}

export default function SolvedPart({ name: part, instance, component }: PartSectionProps): ReactElement {
  const analyses = useEditor(({ design }) => design.analyses);
  const name = typeof instance.settings?.analysis === "string" ? instance.settings.analysis : "";
  const settings = solveNamed({ analyses }, name);
  const choose = (analysis: string): void =>
    edit((design, circuit) => {
      const chosen = circuitNamed(design, circuit).instances[part];
      chosen.settings = { ...chosen.settings, analysis };
    });
  return (
    <Section title="Field solve">
      <SelectRow
        label="Analysis"
        help="The solve of a layout cell that gives this part its S matrix"
        name="Field solve"
        value={name}
        options={solvesOf({ analyses })}
        onChange={choose}
      />
      {settings && <PortsNotice name={name} part={part} component={component} />}
      {settings && <Freshness key={name} name={name} settings={settings} />}
    </Section>
  );
}
