import { Pause, Play, UnfoldVertical } from "lucide-react";
import { type ReactElement, type ReactNode, Suspense, useEffect, useMemo, useState } from "react";
import { formatNumber } from "../../../design/format-number.ts";
import type { FieldMap } from "../../../device/wave/maps.ts";
import type { WavePort } from "../../../device/wave/ports.ts";
import { Plot } from "../../plot/plot.tsx";
import { usePlotOption } from "../../state/plot-options.ts";
import { usePreferences } from "../../state/preferences.ts";
import { IconButton } from "../../ui/button.tsx";
import { Select } from "../../ui/choice.tsx";
import { withoutModeZero } from "../spectrum/waves.ts";
import {
  hasPhase,
  labelOf,
  layerOf,
  mainQuantityOf,
  mapFigure,
  quantitiesOf,
  showsCrests,
} from "./field-figure.ts";

const CYCLE_MS = 1600;
/** The page rests this long between frames, so that it stays responsive however slowly they draw. */
const REST_MS = 30;

/** To scale, such a map would be a sliver. */
const isSlender = ({ u, v }: FieldMap): boolean => u.at(-1)! - u[0] > 6 * (v.at(-1)! - v[0]);

function usePhase(isPlaying: boolean): number {
  const [phase, setPhase] = useState(0);
  useEffect(() => {
    if (!isPlaying) return;
    const advance = (): void => setPhase((2 * Math.PI * performance.now()) / CYCLE_MS);
    const timer = setTimeout(() => requestAnimationFrame(advance), REST_MS);
    return () => clearTimeout(timer);
  }, [isPlaying, phase]);
  return phase;
}

/** The wave that is sent in, which the pages share. At first it is a beam, if there is one. */
export function useInput(
  name: string,
  inputs: string[],
  ports: readonly WavePort[],
): [input: string | undefined, choice: ReactNode] {
  // Without "@", which would make it follow the circuit's ports.
  const stored = inputs.map((wave) => wave.replace("@", " "));
  const beam = inputs.findIndex((wave) =>
    ports.some((port) => port.kind === "beam" && wave === `${port.name}@0`),
  );
  const [chosen, choose] = usePlotOption(name, "input", stored[Math.max(beam, 0)] ?? "", stored);
  const options = inputs.map((wave, i) => ({ value: stored[i], label: `from ${withoutModeZero(wave)}` }));
  return [
    inputs[stored.indexOf(chosen)],
    inputs.length > 1 && <Select label="Input" value={chosen} options={options} onChange={choose} />,
  ];
}

interface FieldPageProps {
  name: string;
  tabs: ReactNode;
  /** At least one. */
  maps: FieldMap[];
  ports: readonly WavePort[];
  /** Which design it is, where there are several. */
  caption?: string;
}

export function FieldPage({ name, tabs, maps, ports, caption }: FieldPageProps): ReactElement {
  const dark = usePreferences((preferences) => preferences.dark);
  const names = maps.map((one) => one.name);
  const [mapName, setMap] = usePlotOption(name, "map", names[0], names);
  const map = maps[names.indexOf(mapName)];
  const [input, inputChoice] = useInput(
    name,
    map.fields.map((one) => one.input),
    ports,
  );
  const field = map.fields.find((one) => one.input === input);
  const quantities = quantitiesOf(field);
  const usual = useMemo(() => mainQuantityOf(map, field), [map, field]);
  const isCoarse = useMemo(() => !showsCrests(map), [map]);
  const [quantity, setQuantity] = usePlotOption(name, "field", usual, quantities);
  const [stretched, setStretched] = usePlotOption<boolean>(name, "stretched", isSlender(map));
  const [plays, setPlays] = useState(false);
  const isPlaying = plays && hasPhase(quantity);
  const phase = usePhase(isPlaying);
  const figureAt = useMemo(
    () =>
      mapFigure(map, layerOf(map, field, quantity), { dark, stretched, ports: map === maps[0] ? ports : [] }),
    [map, maps, field, quantity, dark, stretched, ports],
  );
  const figure = useMemo(() => figureAt(phase), [figureAt, phase]);
  return (
    <>
      <div className="view-bar">
        {tabs}
        {field && (
          <Select
            label="Field"
            value={quantity}
            options={quantities.map((value) => ({ value, label: labelOf(value) }))}
            onChange={setQuantity}
          />
        )}
        {inputChoice}
        {maps.length > 1 && <Select label="Map" value={mapName} options={names} onChange={setMap} />}
        <div className="inline wave-tools">
          {hasPhase(quantity) && (
            <IconButton
              icon={isPlaying ? Pause : Play}
              label="Animate the phase"
              aria-pressed={isPlaying}
              onClick={() => setPlays(!plays)}
            />
          )}
          <IconButton
            icon={UnfoldVertical}
            label="Stretch to fill the plot"
            aria-pressed={stretched}
            onClick={() => setStretched(!stretched)}
          />
        </div>
        {isCoarse && hasPhase(quantity) && (
          <span className="wave-caution">
            The map is too coarse for the crests. Give it more points, under Field maps.
          </span>
        )}
      </div>
      <div className="view">
        <Suspense>
          <Plot
            name={`${name} ${quantity}`}
            {...figure}
            zoomKey={`${mapName} ${map.axes.join()} ${stretched}`}
          />
        </Suspense>
        <small className="wave-corner">
          {caption && `${caption} at `}
          {formatNumber(1e3 * map.wavelength)} nm
        </small>
      </div>
    </>
  );
}
