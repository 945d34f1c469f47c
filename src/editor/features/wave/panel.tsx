import "./wave.css";
import { type ReactElement, type RefObject, useCallback, useEffect, useMemo, useRef, useState } from "react";
import type { FdtdResult } from "../../../analyses/fdtd/result.ts";
import type { DeviceResult } from "../../../analyses/wave/result.ts";
import { error, quote } from "../../../design/problem.ts";
import { ErrorOverlay } from "../../results/problem-list.tsx";
import { useRunKey } from "../../results/run-key.ts";
import { usePlotOption } from "../../state/plot-options.ts";
import { useEditor } from "../../state/store.ts";
import { Boundary } from "../../ui/boundary.tsx";
import { Segmented } from "../../ui/choice.tsx";
import { giveFocus } from "../../ui/focus.ts";
import { Empty, Hint } from "../../ui/layout.tsx";
import { useCalled } from "./create.ts";
import { FieldPage } from "./field-page.tsx";
import type { Inspection } from "./inspect.ts";
import { type SolveSettings, kindOf, solveNamed, storedOf } from "./model.ts";
import { DecayPage, MonitorPage, SpectrumPage } from "./pages.tsx";
import { Shares } from "./shares.tsx";
import { type SolveState, isQuick, solve, useSolveState } from "./solving.ts";
import { MetricList, SolveButton, Warnings } from "./status.tsx";
import { ToCircuit } from "./to-circuit.tsx";

const CAVEATS = {
  top: "2D approximates 3D: it misses light lost up and down.",
  side: "2D approximates 3D: it takes the device as endlessly wide.",
  "3d": undefined,
};

/** A longer solve first shows its estimate, and waits. */
const UNASKED_SECONDS = 30;

const hasSpectrum = (result: DeviceResult | undefined): result is DeviceResult =>
  Object.keys(result?.s ?? {}).length > 0;

interface PagesProps {
  name: string;
  /** It may be partial. */
  result: DeviceResult | undefined;
  /** The result that gives the curves. */
  whole: DeviceResult | undefined;
  inspection: Inspection | undefined;
  isRunning: boolean;
}

function Pages({ name, result, whole, inspection, isRunning }: PagesProps): ReactElement {
  const stored = useEditor(({ design }) => storedOf(design, name));
  const preview = inspection?.preview;
  const maps = useMemo(
    () => (result?.maps.length ? result.maps : preview?.map && [preview.map]),
    [result, preview],
  );
  const spectra = whole ?? inspection?.stored;
  const { decays = [], live } = (result ?? {}) as Partial<FdtdResult>;
  const first = result?.maps.length ? "Field" : "Geometry";
  const pages = [
    first,
    ...(spectra ? ["Spectrum"] : []),
    ...(whole?.monitors.length ? ["Monitors"] : []),
    ...(decays.length > 0 ? ["Decay"] : []),
  ];
  const usual = spectra && first === "Geometry" && !isRunning ? "Spectrum" : first;
  const [chosen, setPage] = usePlotOption(name, "view", usual, pages);
  const page = live ? "Decay" : chosen;
  const tabs =
    !live &&
    (pages.length > 1 ? (
      <Segmented label="View" value={page} options={pages} onChange={setPage} />
    ) : (
      <Hint>{page}</Hint>
    ));
  const device = result ?? preview;
  if (!device || !maps) return <Empty>{inspection ? "" : "Drawing the device…"}</Empty>;
  if (page === "Decay") return <DecayPage name={name} tabs={tabs} result={result as FdtdResult} />;
  if (page === "Monitors") return <MonitorPage name={name} tabs={tabs} result={whole!} />;
  if (page !== "Spectrum") return <FieldPage name={name} tabs={tabs} maps={maps} ports={device.ports} />;
  return (
    <SpectrumPage
      name={name}
      tabs={tabs}
      spectra={spectra!}
      inputs={whole?.inputs ?? []}
      ports={device.ports}
      bounds={device.estimate.bounds}
      data={whole ? whole.data : stored}
    />
  );
}

/** A quick solve follows the design by itself. The stored result serves whoever opens a link, until it is stale. */
function useAutomatic(name: string, settings: SolveSettings, state: SolveState): boolean {
  const { inspection, run, canSolve, isAsked } = state;
  const isAutomatic = inspection?.preview !== undefined && isQuick(settings, inspection.preview.estimate);
  const isDue = isAutomatic && canSolve && !isAsked && (run !== undefined || !inspection.stored);
  useEffect(() => {
    if (isDue) solve(name, inspection);
  }, [isDue, name, inspection]);
  return isAutomatic;
}

/**
 * Answers the run key, and the layout's Solve. That starts only a solve that is due and not long, and gives its
 * button the focus. Both wait until the design as it stands has been inspected.
 */
function useCall(name: string, state: SolveState, isAutomatic: boolean): RefObject<HTMLButtonElement | null> {
  const { inspection, isCurrent, canSolve, isFresh, run } = state;
  const button = useRef<HTMLButtonElement>(null);
  const caller = useCalled((called) => (isCurrent && called.name === name ? called.by : undefined));
  const isIdle = run?.status !== "running";
  const isDue = !isAutomatic && !isFresh && !inspection?.stored;
  const onKey = useCallback(() => useCalled.setState({ name, by: "key" }), [name]);
  useRunKey(isIdle ? onKey : undefined);
  useEffect(() => {
    if (!caller) return;
    useCalled.setState({ name: undefined });
    if (caller === "layout") giveFocus(button.current);
    if (!canSolve || !isIdle) return;
    if (caller === "key" || (isDue && inspection!.preview!.estimate.seconds <= UNASKED_SECONDS))
      solve(name, inspection!);
  }, [caller, canSolve, isIdle, isDue, name, inspection]);
  return button;
}

/** A run sends its field before its spectrum. The last curves stay meanwhile, so that they follow a slider steadily. */
function useWhole(result: DeviceResult | undefined, isRunning: boolean): DeviceResult | undefined {
  const [last, setLast] = useState<DeviceResult>();
  if (!hasSpectrum(result)) return isRunning ? last : undefined;
  if (result !== last) setLast(result);
  return result;
}

function Solve({ name, settings }: { name: string; settings: SolveSettings }): ReactElement {
  const state = useSolveState(name);
  const { inspection, isCurrent, run, isFresh, isAsked } = state;
  const stored = useEditor(({ design }) => storedOf(design, name));
  const isAutomatic = useAutomatic(name, settings, state);
  const button = useCall(name, state, isAutomatic);
  const isRunning = run?.status === "running";
  const latest = run?.shown?.result as DeviceResult | undefined;
  // A result of another geometry stays in view until there is something better to show.
  const isOutdone = !isFresh && !isRunning && !isAutomatic && inspection?.stored !== undefined;
  const isOver = !isRunning && !(isAutomatic && run?.status === "cancelled" && !isAsked);
  // A 2D field is whole from the first wavelength on, and may be all that was wanted of a long solve.
  const isScrap = run?.shown?.partial && isOver && !(isFresh && latest?.spot && !inspection?.stored);
  const result = isOutdone || isScrap ? undefined : latest;
  const whole = useWhole(result, !isOver);
  const isWhole = isFresh && run?.shown?.partial === false;
  const isSameS = result?.data !== undefined && result.data.solved_key === inspection?.key;
  const data = isSameS ? result.data : inspection?.stored && stored;
  const refusal = inspection?.errors.length === 0 ? inspection.preview?.estimate.refusal : undefined;
  const errors = [
    ...(inspection?.errors ?? []),
    ...(refusal ? [error("too-large", `Analysis ${quote(name)} cannot be solved: ${refusal}`)] : []),
  ];

  function describe(): { text: string; isStale?: boolean } | undefined {
    if (isRunning || !inspection || errors.length > 0) return undefined;
    if (run?.status === "cancelled" && isAsked) return { text: "Cancelled." };
    if (isWhole) return inspection.stored && { text: "Stored with the design." };
    if (inspection.stored && !result) return { text: "The stored result. Solve again to see the fields." };
    if (isAutomatic || isFresh) return undefined;
    if (result)
      return {
        text: `Stale: ${isSameS ? "the settings" : "the device or its settings"} have changed.`,
        isStale: true,
      };
    return (
      stored && {
        text: "The stored result is stale: the device or its settings have changed.",
        isStale: true,
      }
    );
  }

  const status = describe();
  const figures = whole ?? inspection?.stored;
  const isBusy = isRunning || !isCurrent;
  return (
    <div className="run-frame wave-panel" data-status={isBusy ? "running" : run?.status}>
      <div className="view">
        <Warnings result={result ?? inspection?.stored} />
        <Boundary name="The result" retryOn={result ?? inspection}>
          <Pages name={name} result={result} whole={whole} inspection={inspection} isRunning={isRunning} />
        </Boundary>
        <ErrorOverlay errors={errors.length > 0 || !isAsked ? errors : run!.errors} />
      </div>
      <div className="wave-side" data-region>
        <SolveButton
          ref={button}
          name={name}
          state={state}
          isDue={!isWhole && !inspection?.stored}
          hasResult={figures !== undefined || stored !== undefined}
        />
        <section className="scroll grow" aria-label="Figures" tabIndex={0}>
          {status && (
            <p role="status" className={status.isStale ? "wave-caution" : "hint"}>
              {status.text}
            </p>
          )}
          {figures && <MetricList {...figures} />}
          <Shares
            name={name}
            result={result}
            spectra={figures}
            ports={(result ?? inspection?.preview)?.ports ?? []}
          />
        </section>
        <small>{CAVEATS[kindOf(settings)]}</small>
        <ToCircuit name={name} data={data} isReady={isCurrent && (data !== undefined || isWhole)} />
      </div>
    </div>
  );
}

export default function SolvePanel({ name }: { name: string }): ReactElement | null {
  const settings = useEditor(({ design }) => solveNamed(design, name));
  return settings ? <Solve name={name} settings={settings} /> : null;
}
