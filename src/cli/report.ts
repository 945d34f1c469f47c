import type { Analysis, AnalysisResult, Table } from "../analyses/types.ts";
import { formatNumber } from "../design/format-number.ts";
import { own } from "../design/names.ts";
import { printJson } from "./json-output.ts";
import { printError, printTables, printWarnings } from "./terminal.ts";

const VALUES_SHOWN = 8;

function formatMetric(value: AnalysisResult["metrics"][string]): string {
  if (value === null) return "not measured";
  if (typeof value === "number") return formatNumber(value, 7);
  const shown = value.slice(0, VALUES_SHOWN).map((entry) => formatNumber(entry, 7));
  if (value.length > VALUES_SHOWN) shown.push(`and ${value.length - VALUES_SHOWN} more`);
  return shown.join(", ") || "none";
}

/** Prints the result of any type of analysis, as JSON or as tables under `heading`. */
export async function printResult(
  analysis: Analysis,
  result: AnalysisResult,
  heading: string,
  asJson: boolean,
): Promise<void> {
  const { metrics, warnings } = result;
  if (asJson) return printJson({ ...analysis.toJson(result), metrics, warnings });
  // A charge analysis's own table holds its lists, bias by bias.
  const rows = Object.entries(metrics)
    .filter(([, value]) => result.type !== "charge" || !Array.isArray(value))
    .map(([name, value]) => [name, formatMetric(value), (value !== null && own(result.units, name)) || ""]);
  const metricTable: Table = { columns: ["metric", "value", rows.some((row) => row[2]) ? "unit" : ""], rows };
  // A sweep's own table holds its metrics, point by point.
  await printTables(heading, [
    ...analysis.summary(result),
    ...(result.type === "sweep" ? [] : [metricTable]),
  ]);
  const routed = result.problems.filter(({ code }) => code === "routed-length" || code === "routed-wires");
  printError(routed.slice(0, VALUES_SHOWN).map(({ message }) => `note: ${message}`));
  printWarnings(warnings);
}
