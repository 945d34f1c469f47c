import { findAnalysis, parseDesign } from "../analyses/run.ts";
import { isNumeric } from "../components/settings.ts";
import { type Target, findTarget, withValues } from "../components/target.ts";
import { LIMITS } from "../design/limits.ts";
import { own } from "../design/names.ts";
import { fail, problemsOf, quote } from "../design/problem.ts";
import type { Design, SettingValue } from "../design/schema.ts";
import { type Option, usageError } from "./command.ts";

export const SET_OPTION: Option = {
  name: "set",
  value: "NAME=VALUE",
  repeats: true,
  help: 'Set a parameter, instance.setting or analysis.field: 80, "3 dB/cm", "2*dL" or "[2.44, 1.78]"',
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

function readValue(text: string, parameter?: Target["parameter"]): unknown {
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

/** The keys under `analyses` that "analysis.field.inner" stands for. "NAME.type" may start a new analysis. */
function analysisPath({ analyses }: Design, name: string): string[] | undefined {
  const analysis =
    Object.keys(analyses)
      .filter((known) => name.startsWith(`${known}.`))
      .sort((a, b) => b.length - a.length)
      .at(0) ?? /^([^.]+)\.type$/.exec(name)?.[1];
  return analysis === undefined ? undefined : [analysis, ...name.slice(analysis.length + 1).split(".")];
}

/** A copy of `holder` with the value at the end of `path`. Null takes it away, which leaves the default. */
function withField(holder: unknown, [key, ...rest]: string[], value: unknown, name: string): unknown {
  const changed = (old: unknown): unknown => (rest.length > 0 ? withField(old, rest, value, name) : value);
  if (Array.isArray(holder)) {
    if (!/^\d+$/.test(key) || Number(key) >= holder.length) {
      fail(
        "unknown-target",
        `${quote(name)} leads into a list of ${holder.length}, counted from 0, which has no entry ${quote(key)}.`,
      );
    }
    return holder.map((entry: unknown, i) => (i === Number(key) ? changed(entry) : entry));
  }
  const fields = (typeof holder === "object" ? { ...holder } : {}) as Record<string, unknown>;
  if (rest.length > 0 || value !== null) return { ...fields, [key]: changed(own(fields, key)) };
  delete fields[key];
  return fields;
}

/** A parameter or a setting comes before a field of an analysis that has the same name. */
function findTargetOrPath(design: Design, name: string): Target | string[] {
  try {
    return findTarget(design, name);
  } catch (caught) {
    const path = problemsOf(caught)[0].code === "unknown-target" && analysisPath(design, name);
    if (!path) throw caught;
    return path;
  }
}

/** Applies each "NAME=VALUE" in turn, as one setting can bring others into being. */
export function applySettings(given: Design, assignments: readonly string[]): Design {
  let design = given;
  const changedAnalyses = new Set<string>();
  for (const assignment of assignments) {
    const equals = assignment.indexOf("=");
    if (equals < 1) usageError(`--set takes NAME=VALUE, not ${quote(assignment)}.`);
    const [name, text] = [assignment.slice(0, equals).trim(), assignment.slice(equals + 1).trim()];
    const target = findTargetOrPath(design, name);
    if (Array.isArray(target)) {
      if (target.length > LIMITS.jsonDepth) fail("too-deep", `${quote(name)} is nested too deeply.`);
      const analyses = withField(design.analyses, target, readValue(text), name);
      design = parseDesign({ ...design, analyses });
      changedAnalyses.add(target[0]);
    } else {
      const value = readValue(text, target.parameter);
      const changed = withValues(design, [[name, value as SettingValue]]);
      // A list or a table may have any form, which only the schema can tell.
      design = typeof value === "object" ? parseDesign(changed) : changed;
    }
  }
  // Only now, as several fields may have to change together. One that is not run would never be checked.
  for (const name of changedAnalyses) findAnalysis(design, name);
  return design;
}
