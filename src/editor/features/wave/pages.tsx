import { type ReactElement, type ReactNode, Suspense, useMemo } from "react";
import type { FdtdResult } from "../../../analyses/fdtd/result.ts";
import type { DeviceResult } from "../../../analyses/wave/result.ts";
import type { StoredSData } from "../../../design/data-schema.ts";
import { formatNumber } from "../../../design/format-number.ts";
import type { WavePort } from "../../../device/wave/ports.ts";
import type { Bounds } from "../../../device/wave/request.ts";
import { Plot } from "../../plot/plot.tsx";
import { usePlotOption } from "../../state/plot-options.ts";
import { usePreferences } from "../../state/preferences.ts";
import { Select } from "../../ui/choice.tsx";
import { Hint } from "../../ui/layout.tsx";
import { exportData } from "../exports/export.ts";
import { SDataExports } from "../exports/menu-items.tsx";
import {
  QUANTITIES,
  type Quantity,
  decayFigure,
  inputsOf,
  maySkipTurns,
  monitorFigure,
  spectrumFigure,
} from "./curves.ts";
import { instantOf, mapFigure } from "./field-figure.ts";
import { useInput } from "./field-page.tsx";
import type { Spectra } from "./inspect.ts";
import { usePaced } from "./use-paced.ts";

interface PageProps {
  name: string;
  tabs: ReactNode;
}

interface SpectrumPageProps extends PageProps {
  spectra: Spectra;
  bounds: Bounds;
  ports: readonly WavePort[];
  data: StoredSData | undefined;
  /** Those that were sent in are offered first. */
  inputs: string[];
}

export function SpectrumPage(props: SpectrumPageProps): ReactElement {
  const { name, tabs, spectra, bounds, ports, data, inputs } = props;
  const [input, inputChoice] = useInput(name, [...new Set([...inputs, ...inputsOf(spectra)])], ports);
  const [quantity, setQuantity] = usePlotOption<Quantity>(name, "quantity", "dB", QUANTITIES);
  const figure = useMemo(() => spectrumFigure(spectra, input, quantity), [spectra, input, quantity]);
  const followsPhase = quantity === "Phase" || quantity === "Group delay";
  const exports = data && <SDataExports onExport={(target) => exportData(name, data, target)} />;
  return (
    <>
      <div className="view-bar">
        {tabs}
        <Select label="Quantity" value={quantity} options={QUANTITIES} onChange={setQuantity} />
        {inputChoice}
        {followsPhase && maySkipTurns(spectra.frequency, bounds) && (
          <span className="wave-caution">With so few points the phase may skip whole turns.</span>
        )}
      </div>
      <Suspense>
        <Plot name={`${name} spectrum`} {...figure} exports={exports} />
      </Suspense>
    </>
  );
}

export function MonitorPage({ name, tabs, result }: PageProps & { result: DeviceResult }): ReactElement {
  const [input, inputChoice] = useInput(name, result.inputs, result.ports);
  const figure = useMemo(() => monitorFigure(result, input), [result, input]);
  return (
    <>
      <div className="view-bar">
        {tabs}
        {inputChoice}
        <Hint>Towards the positive side</Hint>
      </div>
      <Suspense>
        <Plot name={`${name} monitors`} {...figure} />
      </Suspense>
    </>
  );
}

/** While a 3D solve runs: the pulse as it is now, beside how it has died away. Afterwards only the latter. */
export function DecayPage({ name, tabs, result: newest }: PageProps & { result: FdtdResult }): ReactElement {
  const result = usePaced(newest, newest.live !== undefined);
  const dark = usePreferences((preferences) => preferences.dark);
  const { live, ports } = result;
  const decay = useMemo(() => decayFigure(result), [result]);
  const slice = useMemo(
    () => live && mapFigure(live.map, instantOf(live.map), { dark, ports })(0),
    [live, dark, ports],
  );
  return (
    <>
      <div className="view-bar">
        {tabs}
        {live && (
          <Hint>
            The pulse from {live.pulse.replace("@0", "")}, at {formatNumber(1e15 * live.time, 3)} fs
          </Hint>
        )}
      </div>
      <div className="wave-split">
        <Suspense>
          {slice && <Plot name={`${name} live field`} {...slice} />}
          <Plot name={`${name} decay`} {...decay} />
        </Suspense>
      </div>
    </>
  );
}
