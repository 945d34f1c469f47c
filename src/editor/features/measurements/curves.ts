import { useCallback } from "react";
import type { StoredMeasurement } from "../../../design/measurement-schema.ts";
import { messageOf } from "../../../design/problem.ts";
import type { Measurement } from "../../../formats/measurement/index.ts";
import { seriesColour } from "../../plot/figure.ts";
import { useEditor } from "../../state/store.ts";
import { useAsync } from "../../ui/use-async.ts";
import { measurementsWorker } from "./worker.ts";

type Unpacked = { curves?: Measurement & { envelope: Float64Array }; failure?: string };
export type Loaded = Unpacked & { name: string; stored: StoredMeasurement };

/** The plot and the list share one unpacking. */
const unpacked = new WeakMap<StoredMeasurement, Promise<Unpacked>>();

function unpack(name: string, stored: StoredMeasurement): Promise<Unpacked> {
  const loading =
    unpacked.get(stored) ??
    measurementsWorker
      .call((api) => api.unpack(name, stored))
      .then(
        (curves) => ({ curves }),
        (caught: unknown) => ({ failure: messageOf(caught) }),
      );
  unpacked.set(stored, loading);
  return loading;
}

const NONE: Loaded[] = [];

/** The design's measurements with their values. It follows an edit after a moment. */
export function useLoadedMeasurements(): Loaded[] {
  const measurements = useEditor(({ design }) => design.measurements);
  const load = useCallback(
    () =>
      Promise.all(
        Object.entries(measurements ?? {}).map(async ([name, stored]) => ({
          name,
          stored,
          ...(await unpack(name, stored)),
        })),
      ),
    [measurements],
  );
  const { value } = useAsync(load);
  return (measurements && value) ?? NONE;
}

/** The first colours are those of the circuit's own outputs. */
const FIRST_COLOUR = 2;

/** A channel keeps its colour whichever others are shown. */
export function channelColour(all: Loaded[], measurement: number, channel: number): string {
  const before = all.slice(0, measurement).reduce((sum, { stored }) => sum + stored.channels.length, 0);
  return seriesColour(FIRST_COLOUR + ((before + channel) % 6));
}
