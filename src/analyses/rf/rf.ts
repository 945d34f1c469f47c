import { formatMeasure } from "../../design/format-number.ts";
import { type Problem, warning } from "../../design/problem.ts";
import type { ComplexArray } from "../../numerics/complex.ts";
import { reportProblems } from "../context.ts";
import type { Analysis, AnalysisResult } from "../types.ts";
import { RF_UNITS, type RfMetrics, type RfReading, measureRf, readingOf } from "./metrics.ts";
import { SettingReader } from "./reader.ts";
import { type RfResponse, decibels } from "./response.ts";
import { type RfSettings, rfSchema } from "./settings.ts";
import { prepareRf, solveRf } from "./solve.ts";

export interface RfResult extends AnalysisResult, RfResponse {
  type: "rf";
  metrics: RfMetrics;
  /** Where the metrics were read. A design with no port has none. */
  reading?: RfReading;
}

const SUMMARY_ROWS = 24;

const plain = ({ re, im }: ComplexArray): Record<string, number[]> => ({ re: [...re], im: [...im] });

export const plainElements = (s: Record<string, ComplexArray>): Record<string, unknown> =>
  Object.fromEntries(Object.entries(s).map(([name, values]) => [name, plain(values)]));

export const rf: Analysis<RfSettings, RfResult> = {
  type: "rf",
  title: "RF S parameters",
  schema: rfSchema,
  async run(design, settings, context) {
    const problems: Problem[] = [];
    const read = new SettingReader(design, context.name);
    const { network, frequency } = prepareRf(design, settings, read, problems);
    const reading = network.names.length > 0 ? readingOf(network, frequency, settings, read) : undefined;
    const drop =
      settings.level === undefined ? undefined : read.number("level", settings.level, "dB", "above zero");
    if (!reading) {
      const message =
        "The design has no RF port, so there is nothing to measure. Add one, or make an electrical port external.";
      problems.unshift(warning("no-ports", message));
    }
    const response = await solveRf(network, frequency, context);
    const metrics = reading ? measureRf(network, response, reading, drop, problems) : {};
    return { type: "rf", ...response, reading, metrics, units: RF_UNITS, ...reportProblems(problems) };
  },
  toJson: ({ frequency, ports, s }) => ({
    frequency: [...frequency],
    ports: ports.map(({ name, impedance }) => ({ name, impedance: plain(impedance) })),
    s: plainElements(s),
  }),
  summary({ frequency, s, reading }) {
    const elements = Object.entries(s);
    const rows = elements.slice(0, SUMMARY_ROWS).map(([name, { re, im }]) => {
      const levels = re.map((value, i) => decibels(value, im[i]));
      const [least, most] = [Math.min, Math.max].map((pick) => levels.reduce((a, b) => pick(a, b)));
      return [name, least.toFixed(2), most.toFixed(2), formatMeasure(frequency[levels.indexOf(most)], "Hz")];
    });
    if (elements.length > SUMMARY_ROWS)
      rows.push([`(${elements.length - SUMMARY_ROWS} more with --json)`, "", "", ""]);
    const where = reading ? [[reading.from, reading.to ?? "", formatMeasure(reading.at, "Hz")]] : [];
    return [
      { columns: ["element", "min (dB)", "max (dB)", "max at"], rows },
      { columns: ["metrics from", "to", "at"], rows: where },
    ];
  },
};
