import { ArrowUp } from "lucide-react";
import type { ReactElement } from "react";
import type { StoredSData } from "../../../design/data-schema.ts";
import { LIMITS } from "../../../design/limits.ts";
import { splitWave } from "../../../design/names.ts";
import { type WaveMap, type WaveTarget, keepingMode } from "../../../formats/s-data/wave-map.ts";
import { IconButton } from "../../ui/button.tsx";
import { Select } from "../../ui/choice.tsx";
import { Hint, Row } from "../../ui/layout.tsx";
import { NameField } from "../../ui/text-field.tsx";

export const modeCount = ({ ports }: StoredSData): number => Math.max(...ports.map(({ modes }) => modes));
export const modeLabel = (data: StoredSData, mode: number): string => data.mode_labels?.[mode] || `@${mode}`;

/** A wave for people: its port, and its mode where there is more than one. */
export function waveLabel(data: StoredSData, wave: string): string {
  const { port, mode } = splitWave(wave);
  return modeCount(data) === 1 ? port : `${port} ${modeLabel(data, mode)}`;
}

interface WaveTableProps {
  data: StoredSData;
  map: WaveMap;
  onChange: (map: WaveMap) => void;
}

function ModesKept({ data, map, onChange }: WaveTableProps): ReactElement {
  const choices = [undefined, ...Array(modeCount(data)).keys()];
  const chosen = choices.findIndex((kept) =>
    keepingMode(map, kept).targets.every(({ mode }, i) => mode === map.targets[i].mode),
  );
  return (
    <Row label="Modes">
      <Select
        label="Modes kept"
        value={chosen < 0 ? "" : String(chosen)}
        options={choices.map((kept, i) => ({
          value: String(i),
          label: kept === undefined ? "All" : `Only ${modeLabel(data, kept)}`,
        }))}
        onChange={(i) => onChange(keepingMode(map, choices[Number(i)]))}
      />
      {chosen === 0 && <Hint>Library parts carry one mode, unless you give them more.</Hint>}
    </Row>
  );
}

/** One row for each wave of the data: the port and mode that it is on the part, and that port's side. */
export function WaveTable({ data, map, onChange }: WaveTableProps): ReactElement {
  const { targets, left } = map;
  const modes = Array.from({ length: Math.min(targets.length, LIMITS.modes) }, (_, mode) => ({
    value: String(mode),
    label: `@${mode}`,
  }));
  const sided = (port: string, isLeft: boolean): string[] => [
    ...left.filter((other) => other !== port),
    ...(isLeft ? [port] : []),
  ];
  const withTarget = (i: number, change: Partial<WaveTarget>): WaveTarget[] =>
    targets.with(i, { ...targets[i], ...change });

  /** The modes that one port had stay together. A new name keeps the side, and a name in use joins that port. */
  function rename(i: number, port: string): void {
    const { wave, port: old } = targets[i];
    const isSibling = (other: WaveTarget): boolean =>
      other.port === old && splitWave(other.wave).port === splitWave(wave).port;
    onChange({
      ...map,
      targets: targets.map((other) => (isSibling(other) ? { ...other, port } : other)),
      left: targets.some((other) => other.port === port) ? left : sided(port, left.includes(old)),
    });
  }

  const ports = [...new Set(targets.map(({ port }) => port))];
  function moveUp(port: string): void {
    const at = ports.indexOf(port);
    const order = ports.toSpliced(at - 1, 2, port, ports[at - 1]);
    onChange({ ...map, targets: targets.toSorted((a, b) => order.indexOf(a.port) - order.indexOf(b.port)) });
  }

  return (
    <>
      {modeCount(data) > 1 && <ModesKept data={data} map={map} onChange={onChange} />}
      <table className="map-table wave-table">
        <thead>
          <tr>
            <th>In the data</th>
            <th>Port</th>
            <th>Mode</th>
            <th>Side</th>
            <th aria-label="Order" />
          </tr>
        </thead>
        <tbody>
          {targets.map(({ wave, port, mode }, i) => {
            const label = waveLabel(data, wave);
            const isFirst = targets.findIndex((other) => other.port === port) === i;
            return (
              <tr key={wave}>
                <td title={label}>{label}</td>
                <td>
                  <NameField label={`Port of ${label}`} name={port} onRename={(to) => rename(i, to)} />
                </td>
                <td>
                  <Select
                    label={`Mode of ${label}`}
                    value={String(mode ?? "none")}
                    options={[...modes, "none"]}
                    onChange={(to) =>
                      onChange({
                        ...map,
                        targets: withTarget(i, { mode: to === "none" ? undefined : Number(to) }),
                      })
                    }
                  />
                </td>
                <td>
                  {isFirst && (
                    <Select
                      label={`Side of ${port}`}
                      value={left.includes(port) ? "left" : "right"}
                      options={["left", "right"]}
                      onChange={(side) => onChange({ ...map, left: sided(port, side === "left") })}
                    />
                  )}
                </td>
                <td>
                  {isFirst && i > 0 && (
                    <IconButton icon={ArrowUp} label={`Move ${port} up`} onClick={() => moveUp(port)} />
                  )}
                </td>
              </tr>
            );
          })}
        </tbody>
      </table>
    </>
  );
}
