import { readingsOf } from "../../../analyses/trials/metric-name.ts";
import type { Renaming } from "../../extensions.ts";

/** A metric of `spectrum`, or "analysis.metric", after a renaming. */
export function renamedMetric(name: string, spectrum: string | undefined, renaming: Renaming): string {
  for (const { analysis, metric } of readingsOf(name)) {
    const renamed = `${renaming.analysis(analysis)}.${renaming.metric(metric, analysis)}`;
    if (renamed !== name) return renamed;
  }
  return renaming.metric(name, spectrum);
}

/** Follows a renamed parameter in those of a record's fields that are expressions. */
export function renameScalars<T>(record: T, fields: readonly (keyof T)[], { scalar }: Renaming): void {
  for (const field of fields) {
    const value = record[field];
    if (typeof value === "string") record[field] = scalar(value) as T[keyof T];
  }
}
