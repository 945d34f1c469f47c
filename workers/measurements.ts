import { expose } from "comlink";
import type { StoredMeasurement } from "../src/design/measurement-schema.ts";
import "../src/editor/engine/transfer-errors.ts";
import { type Measurement, listSeries, readMeasurement } from "../src/formats/measurement/index.ts";
import { litChannels, storeMeasurement } from "../src/formats/measurement/stored.ts";

const CHANNELS_SHOWN = 4;

const api = {
  read: readMeasurement,
  listSeries,
  /** With only the first few channels that hold light showing. */
  store(measurement: Measurement, source: string): StoredMeasurement {
    const stored = storeMeasurement(measurement, source);
    const shown = litChannels(measurement.channels).slice(0, CHANNELS_SHOWN);
    for (const channel of stored.channels)
      if (!shown.some(({ name }) => name === channel.name)) channel.hidden = true;
    return stored;
  },
};

export type MeasurementsApi = typeof api;
expose(api);
