import { fit as fitAnalysis } from "../../analyses/fit/fit.ts";
import type { FitResult } from "../../analyses/fit/result.ts";
import { ENVELOPES, MOST_ENVELOPE_DEGREE } from "../../analyses/fit/settings.ts";
import { runAnalysis } from "../../analyses/run.ts";
import { freeName, own } from "../../design/names.ts";
import { fail, problemsOf, quote } from "../../design/problem.ts";
import { writeDesign } from "../../design/read.ts";
import type { AnalysisEntry, Design } from "../../design/schema.ts";
import type { InputFile } from "../../formats/file.ts";
import { type MeasurementReading, listSeries, readMeasurement } from "../../formats/measurement/index.ts";
import { measurementNameFor, storeMeasurement } from "../../formats/measurement/stored.ts";
import { AMBIGUOUS, AXIS_UNIT_NAMES, LEVEL_UNIT_NAMES } from "../../formats/measurement/types.ts";
import { bestDesign } from "../best-design.ts";
import { type Arguments, type Command, JSON_OPTION, usageError } from "../command.ts";
import { checkOutput, readInput, writeOutput } from "../files.ts";
import { SOURCE_HELP, loadDesign } from "../load-design.ts";
import { withProgress } from "../progress.ts";
import { printResult } from "../report.ts";
import { SET_OPTION } from "../set-option.ts";
import { printError } from "../terminal.ts";

function choice<T extends string>(args: Arguments, option: string, allowed: readonly T[]): T | undefined {
  const text = args.text(option);
  if (text === undefined) return undefined;
  const spelled = text.replace(/[µμ]/, "u").replace(/^dBm$/i, "dB").replace(/^mW$/, "linear").toLowerCase();
  return (
    allowed.find((name) => name.toLowerCase() === spelled) ??
    usageError(`--${option} takes one of ${allowed.join(", ")}, not ${quote(text)}.`)
  );
}

/** "LOW:HIGH", of which either may be left out. */
function readEnds(text: string, option: string): (string | number | undefined)[] {
  const ends = text.split(":").map((end) => end.trim());
  if (ends.length !== 2) usageError(`--${option} takes two ends with a colon between, not ${quote(text)}.`);
  return ends.map((end) => (end === "" ? undefined : Number.isFinite(Number(end)) ? Number(end) : end));
}

function readSweep(file: InputFile, args: Arguments): MeasurementReading {
  const axis = args.has("axis") ? args.integer("axis", 1, listSeries(file).length)! - 1 : undefined;
  const [axisUnit, levelUnit] = [
    choice(args, "axis-unit", AXIS_UNIT_NAMES),
    choice(args, "power-unit", LEVEL_UNIT_NAMES),
  ];
  try {
    return readMeasurement(file, { axis, axisUnit, levelUnit });
  } catch (caught) {
    const [{ code, message, place }] = problemsOf(caught);
    if (code !== AMBIGUOUS) throw caught;
    return fail(code, `${message} Or say which with --axis, --axis-unit or --power-unit.`, place);
  }
}

/** The settings that the options give. */
function readSettings(args: Arguments): Partial<AnalysisEntry> {
  const vary = args.all("vary").map((text) => {
    const [target, bounds = ":"] = text.split(/=(.*)/s);
    const [min, max] = readEnds(bounds, "vary");
    return [target.trim(), { min, max }] as const;
  });
  const channels = args
    .all("channel")
    .map(
      (text) =>
        /^(.+)=(.+)$/s.exec(text)?.slice(1) ??
        usageError(`--channel takes NAME=FROM->TO, in quotes, not ${quote(text)}.`),
    );
  const [start, stop] = readEnds(args.text("window") ?? ":", "window");
  const settings = {
    vary: vary.length > 0 ? Object.fromEntries(vary) : undefined,
    channels: channels.length > 0 ? (Object.fromEntries(channels) as object) : undefined,
    window: args.has("window") ? { start, stop } : undefined,
    envelope: choice(args, "envelope", ENVELOPES),
    envelope_degree: args.integer("envelope-degree", 0, MOST_ENVELOPE_DEGREE),
  };
  return Object.fromEntries(Object.entries(settings).filter(([, value]) => value !== undefined));
}

/** The fit that is asked for, or the design's first, or a free name for a new one. */
function fitName({ analyses }: Design, wanted: string | undefined): string {
  const fits = Object.keys(analyses).filter((name) => analyses[name].type === "fit");
  if (wanted !== undefined && !fits.includes(wanted))
    fail("no-analysis", `The design has no fit named ${quote(wanted)}.`);
  return wanted ?? fits.at(0) ?? freeName("fit", (name) => own(analyses, name) !== undefined);
}

export const fit: Command = {
  name: "fit",
  summary: "Fit a design to a measured spectrum",
  operands: ["FILE", "MEASUREMENT"],
  rest: "DATA",
  options: [
    {
      name: "vary",
      value: "NAME[=MIN:MAX]",
      repeats: true,
      help: "A parameter, instance.setting or *.setting to fit (default: proposed)",
    },
    {
      name: "channel",
      value: "NAME=FROM->TO",
      repeats: true,
      help: "The S element that a channel shows (default: paired by power)",
    },
    { name: "window", value: "START:STOP", help: "The wavelengths to fit, such as 1530nm:1570nm" },
    { name: "envelope", value: "KIND", help: `The grating couplers' envelope: ${ENVELOPES.join(", ")}` },
    {
      name: "envelope-degree",
      value: "N",
      help: "The degree of its polynomial (default: 4, or 6 beyond 70 nm)",
    },
    { name: "axis", value: "N", help: "Which column or row holds the wavelengths, counted from 1" },
    { name: "axis-unit", value: "UNIT", help: `Their unit: ${AXIS_UNIT_NAMES.join(", ")}` },
    { name: "power-unit", value: "UNIT", help: `The unit of the channels: ${LEVEL_UNIT_NAMES.join(", ")}` },
    {
      name: "analysis",
      value: "NAME",
      help: "The design's fit to take other settings from (default: the first)",
    },
    SET_OPTION,
    { name: "output", value: "OUT", help: "Write the design with the fitted values and the measurement" },
    JSON_OPTION,
  ],
  details: [...SOURCE_HELP, "MEASUREMENT is a CSV or MATLAB file."],
  async run(args) {
    const [settings, output] = [readSettings(args), args.text("output")];
    await checkOutput(output, [...args.operands, ...args.rest]);
    const { design: given, warnings } = await loadDesign(args);
    const file = await readInput(args.operands[1]);
    const reading = readSweep(file, args);
    const [measurement, name] = [measurementNameFor(given, file.name), fitName(given, args.text("analysis"))];
    const design: Design = {
      ...given,
      measurements: { ...given.measurements, [measurement]: storeMeasurement(reading, file.name) },
      analyses: {
        ...given.analyses,
        [name]: { ...own(given.analyses, name), ...settings, type: "fit", measurement },
      },
    };
    const result = await withProgress((options) => runAnalysis(design, name, options) as Promise<FitResult>);
    result.warnings = [...warnings, ...reading.problems.map(({ message }) => message), ...result.warnings];
    if (output !== undefined) await writeOutput(output, writeDesign(bestDesign(design, result)));
    // The tables hold the metrics already.
    await printResult(
      fitAnalysis,
      args.has("json") ? result : { ...result, metrics: {} },
      `${design.name}: ${name}`,
      args.has("json"),
    );
    if (!args.has("json"))
      printError(
        result.problems
          .filter(({ code }) => code === "fringe-order")
          .map(({ message }) => `note: ${message}`),
      );
  },
};
