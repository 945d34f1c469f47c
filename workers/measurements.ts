import { expose } from "comlink";
import { outlineFit } from "../src/analyses/fit/outline.ts";
import type { StoredMeasurement } from "../src/design/measurement-schema.ts";
import "../src/editor/engine/transfer-errors.ts";
import { upperEnvelope } from "../src/formats/measurement/envelope.ts";
import {
  type Measurement,
  listSeries,
  readMeasurement,
  writeMeasurementCsv,
} from "../src/formats/measurement/index.ts";
import { litChannels, loadMeasurement, storeMeasurement } from "../src/formats/measurement/stored.ts";

const CHANNELS_SHOWN = 4;

const load = (name: string, stored: StoredMeasurement): Measurement =>
  loadMeasurement({ measurements: { [name]: stored } }, name);

const api = {
  read: readMeasurement,
  listSeries,
  outlineFit,
  unpack(name: string, stored: StoredMeasurement): Measurement & { envelope: Float64Array } {
    const measurement = load(name, stored);
    return { ...measurement, envelope: upperEnvelope(measurement, stored.envelope_degree) };
  },
  csv: (name: string, stored: StoredMeasurement): string => writeMeasurementCsv(load(name, stored)),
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
