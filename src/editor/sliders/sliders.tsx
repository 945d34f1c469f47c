import { Pause, Play, Settings2, X, ZoomIn, ZoomOut } from "lucide-react";
import { type ReactElement, useEffect, useState } from "react";
import { formatMeasure } from "../../design/format-number.ts";
import { own } from "../../design/names.ts";
import type { Slider } from "../../design/schema.ts";
import { useSolvedDesign } from "../state/solved-design.ts";
import { commit, edit, editorState, endGesture, useEditor } from "../state/store.ts";
import { IconButton } from "../ui/button.tsx";
import { Section } from "../ui/layout.tsx";
import { NumberField } from "../ui/scalar-field.tsx";
import { tryReadTarget, withSliderAt, zoomedSlider } from "./model.ts";
import { removeSlider } from "./slider-button.tsx";

/** The time that play takes from one end to the other. */
const SWEEP_MS = 8000;

const slide = (target: string, position: number): void =>
  commit(withSliderAt(editorState().design, target, position), `slider ${target}`);

/** Sweeps to and fro, as one undo step. An undo, or a fault in the target, calls `onStop`. Returns how to stop it. */
function play(target: string, onStop: () => void): () => void {
  let [position, direction, last] = [NaN, 1, performance.now()];
  const undone = editorState().future;
  let frame = requestAnimationFrame(function advance(now) {
    const { design, future } = editorState();
    const slider = own(design.sliders, target);
    const reading = slider && tryReadTarget(design, target, slider.unit);
    if (!slider || !reading || "fault" in reading || (future !== undone && future.length > 0))
      return onStop();
    const { min, max, step } = slider;
    if (Number.isNaN(position)) position = reading.value.re;
    position = Math.min(
      Math.max(position + (direction * (max - min) * Math.min(Math.abs(now - last), 100)) / SWEEP_MS, min),
      max,
    );
    if (position === max || position === min) direction = position === max ? -1 : 1;
    last = now;
    const stepped = step ? Math.min(min + Math.round((position - min) / step) * step, max) : position;
    if (Number(stepped.toPrecision(12)) !== reading.value.re) slide(target, stepped);
    frame = requestAnimationFrame(advance);
  });
  return () => {
    cancelAnimationFrame(frame);
    endGesture();
  };
}

const ZOOMS = [
  { icon: ZoomOut, word: "Coarser", keys: ["-"], factor: 10 },
  { icon: ZoomIn, word: "Finer", keys: ["+", "="], factor: 0.1 },
];

function zoom(target: string, factor: number): void {
  const zoomed = zoomedSlider(editorState().design, target, factor);
  edit((design) => void Object.assign(design.sliders![target], zoomed));
}

function RangeFields({ target, slider }: { target: string; slider: Slider }): ReactElement {
  const set = (field: "min" | "max" | "step") => (value: number | undefined) => {
    if (value === undefined && field !== "step") throw new Error("It needs a number.");
    const next = { ...slider, [field]: value };
    if (!(next.min < next.max)) throw new Error("Min must be below max.");
    if (next.step !== undefined && next.step <= 0) throw new Error("It must be above zero.");
    edit((design) => void (design.sliders![target] = next));
  };
  return (
    <div className="slider-range">
      {(["min", "max", "step"] as const).map((field) => (
        <div key={field}>
          <small>{field}</small>
          <NumberField
            label={`${target} ${field}`}
            value={slider[field]}
            placeholder="any"
            onChange={set(field)}
          />
        </div>
      ))}
      <IconButton icon={X} label={`Remove the slider for ${target}`} onClick={() => removeSlider(target)} />
    </div>
  );
}

/** Enough to show one step. */
const digitsOf = (value: number, { step }: Slider): number =>
  step ? Math.min(Math.max(7, Math.ceil(Math.log10(Math.abs(value) / step)) + 1), 12) : 7;

function SliderRow({ target, slider }: { target: string; slider: Slider }): ReactElement {
  const reading = tryReadTarget(useSolvedDesign(), target, slider.unit);
  const [playing, setPlaying] = useState(false);
  const [editing, setEditing] = useState(false);
  useEffect(() => (playing ? play(target, () => setPlaying(false)) : undefined), [playing, target]);
  const sound = "value" in reading ? reading : undefined;
  return (
    <div className="slider">
      <div className="inline">
        <span className="slider-name" title={target}>
          {target}
        </span>
        <output>
          {sound && formatMeasure(sound.value.re, sound.unit, digitsOf(sound.value.re, slider))}
        </output>
        <IconButton
          icon={playing ? Pause : Play}
          label={`${playing ? "Pause" : "Play"} ${target}`}
          disabled={!sound}
          onClick={() => setPlaying(!playing)}
        />
        <IconButton
          icon={Settings2}
          label={`Range of ${target}`}
          aria-pressed={editing}
          onClick={() => setEditing(!editing)}
        />
      </div>
      {"fault" in reading ? (
        <div className="field-error">{reading.fault}</div>
      ) : (
        <div className="inline">
          <input
            type="range"
            title={[slider.min, slider.max].map((end) => formatMeasure(end, reading.unit, 12)).join(" to ")}
            aria-label={target}
            min={slider.min}
            max={slider.max}
            step={slider.step ?? "any"}
            value={reading.value.re}
            onChange={(event) => slide(target, event.target.valueAsNumber)}
            onPointerDown={() => setPlaying(false)}
            onPointerUp={endGesture}
            onBlur={endGesture}
            onKeyDown={({ key, ctrlKey, metaKey }) => {
              const factor = ZOOMS.find(({ keys }) => keys.includes(key))?.factor;
              if (factor && !ctrlKey && !metaKey) zoom(target, factor);
            }}
          />
          {ZOOMS.map(({ icon, word, keys, factor }) => (
            <IconButton
              key={word}
              icon={icon}
              label={`${word} steps of ${target}`}
              title={`${word}: ${factor > 1 ? "ten times" : "a tenth of"} the range and step, about this value (${keys[0]} on the slider)`}
              tabIndex={-1}
              onClick={() => zoom(target, factor)}
            />
          ))}
        </div>
      )}
      {editing && <RangeFields target={target} slider={slider} />}
    </div>
  );
}

export function Sliders(): ReactElement | null {
  const sliders = Object.entries(useEditor(({ design }) => design.sliders) ?? {});
  if (sliders.length === 0) return null;
  return (
    <div className="sliders" data-region>
      <Section title="Sliders">
        {sliders.map(([target, slider]) => (
          <SliderRow key={target} target={target} slider={slider} />
        ))}
      </Section>
    </div>
  );
}
