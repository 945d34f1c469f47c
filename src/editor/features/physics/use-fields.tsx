/** Which map of a result shows, and along which line it is cut. Both are kept with the design. */
import { type ReactElement, useMemo } from "react";
import { type StoredMap, mapsOf } from "../../../analyses/physics/report.ts";
import type { PhysicsResult } from "../../../analyses/physics/results.ts";
import { formatMeasure } from "../../../design/format-number.ts";
import {
  type FieldMap,
  QUANTITIES,
  type QuantityName,
  quantitiesOf,
} from "../../../device/physics/fields.ts";
import { setPlotOptions, usePlotOption } from "../../state/plot-options.ts";
import { asOneStep, endGesture } from "../../state/store.ts";
import { Select } from "../../ui/choice.tsx";
import { type Line, firstLine } from "./field-figures.ts";

const FIRST_CHOICES: QuantityName[] = ["temperature", "electrons", "potential"];

export interface Fields {
  map: FieldMap;
  quantity: QuantityName;
  isLog: boolean;
  setLog: (isLog: boolean) => void;
  line: Line;
  /** With no line, the first one comes back. */
  setLine: (line?: Line) => void;
  /** The bias or the power, with its unit. */
  where: string;
  quantitySelect: ReactElement;
  slider: ReactElement;
}

function lineOf(text: string): Line | undefined {
  const [x0, y0, x1, y1] = text.split(" ").map(Number);
  const line: Line = [
    { x: x0, y: y0 },
    { x: x1, y: y1 },
  ];
  return [x0, y0, x1, y1].every(Number.isFinite) && (x0 !== x1 || y0 !== y1) ? line : undefined;
}

const useLine = (map: FieldMap, quantity: QuantityName, cut: string): Line =>
  useMemo(
    () => (map.uniformAlong ? undefined : lineOf(cut)) ?? firstLine(map, quantity),
    [map, quantity, cut],
  );

/** The maps that hold a quantity, one for each bias or power, in rising order. */
function mapsWith(maps: readonly StoredMap[], quantity: QuantityName): StoredMap[] {
  const byPlace = new Map(
    maps.filter(({ map }) => map.values[quantity]).map((stored) => [stored.at, stored]),
  );
  return [...byPlace.values()].sort((a, b) => a.at - b.at);
}

/** The result must have a map, and one with `only` if that is given. */
export function useFields(name: string, result: PhysicsResult, only?: QuantityName): Fields {
  const all = useMemo(() => mapsOf(result), [result]);
  const names = [...new Set(all.flatMap(({ map }) => quantitiesOf(map)))];
  const usual = FIRST_CHOICES.find((one) => names.includes(one)) ?? names[0];
  const [chosen, choose] = usePlotOption<QuantityName>(name, "quantity", usual, names);
  const quantity = only ?? chosen;
  const [isLog, setLog] = usePlotOption<boolean>(
    name,
    `log ${quantity}`,
    QUANTITIES[quantity].log || quantity === "net_doping",
  );
  const maps = mapsWith(all, quantity);
  const reported = result.type === "solar_cell" ? result.best?.bias : result.metrics.reported_bias_V;
  const [wanted] = usePlotOption<number>(
    name,
    "at",
    typeof reported === "number" ? reported : all[all.length - 1].at,
  );
  const misses = maps.map(({ at }) => Math.abs(at - wanted));
  const index = Math.max(misses.indexOf(Math.min(...misses)), 0);
  const { map, at } = maps[index];
  const [cut, setCut] = usePlotOption<string>(name, "cut", "");
  const line = useLine(map, quantity, cut);
  const where = result.type === "heat" ? formatMeasure(at / 1e3, "W", 3) : formatMeasure(at, "V", 3);
  return {
    map,
    quantity,
    isLog,
    setLog,
    line,
    setLine: (next) =>
      setCut(
        next?.flatMap(({ x, y }) => [x, y].map((value) => Number(value.toPrecision(9)))).join(" ") ?? "",
      ),
    where,
    quantitySelect: (
      <Select
        label="Quantity"
        value={quantity}
        options={names.map((value) => ({ value, label: QUANTITIES[value].label }))}
        onChange={choose}
      />
    ),
    slider: (
      <span className="inline">
        {maps.length > 1 && (
          <input
            type="range"
            aria-label={result.type === "heat" ? "Power of the map" : "Bias of the map"}
            aria-valuetext={where}
            max={maps.length - 1}
            value={index}
            onChange={({ target }) =>
              asOneStep("map's bias", () => setPlotOptions(name, { at: maps[target.valueAsNumber].at }))
            }
            onPointerUp={endGesture}
            onBlur={endGesture}
          />
        )}
        <output>{where}</output>
      </span>
    ),
  };
}
