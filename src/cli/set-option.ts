import { parseDesign } from "../analyses/run.ts";
import { isNumeric } from "../components/settings.ts";
import { type Target, findTarget, withValues } from "../components/target.ts";
import { quote } from "../design/problem.ts";
import type { Design, SettingValue } from "../design/schema.ts";
import { type Option, usageError } from "./command.ts";

export const SET_OPTION: Option = {
  name: "set",
  value: "NAME=VALUE",
  repeats: true,
  help: 'Set a parameter or instance.setting: 80, "3 dB/cm", "2*dL" or "[2.44, 1.78]"',
};

/** A plain number stays one, so that the design reads as if it had been written so. */
const scalarOf = (text: string): number | string =>
  /^[-+]?(\d+\.?\d*|\.\d+)(e[-+]?\d+)?$/i.test(text) && Number.isFinite(Number(text)) ? Number(text) : text;

/** Splits at the commas that no function's brackets hold. */
function splitList(text: string): string[] {
  const entries = [""];
  let depth = 0;
  for (const character of text) {
    if (character === "(") depth++;
    if (character === ")") depth--;
    if (character === "," && depth === 0) entries.push("");
    else entries[entries.length - 1] += character;
  }
  return entries.map((entry) => entry.trim());
}

function readValue(text: string, { parameter }: Target): unknown {
  const isWord = parameter && !isNumeric(parameter) && parameter.kind !== "flag";
  if (isWord) return text === "null" ? null : text;
  if (/^([[{"]|(true|false|null)$)/.test(text)) {
    try {
      return JSON.parse(text);
    } catch {
      // A list may also hold expressions without quotes.
      if (/^\[.*\]$/s.test(text)) return splitList(text.slice(1, -1)).map(scalarOf);
    }
  }
  return scalarOf(text);
}

/** Applies each "NAME=VALUE" in turn, as one setting can bring others into being. */
export function applySettings(design: Design, assignments: readonly string[]): Design {
  return assignments.reduce((current, assignment) => {
    const equals = assignment.indexOf("=");
    if (equals < 1) usageError(`--set takes NAME=VALUE, not ${quote(assignment)}.`);
    const [name, text] = [assignment.slice(0, equals).trim(), assignment.slice(equals + 1).trim()];
    const value = readValue(text, findTarget(current, name));
    const changed = withValues(current, [[name, value as SettingValue]]);
    // A list or a table may have any form, which only the schema can tell.
    return typeof value === "object" ? parseDesign(changed) : changed;
  }, design);
}
