import type { SpectrumSettings } from "../../../analyses/metrics/schema.ts";
import type { Design } from "../../../design/schema.ts";
import { checkNewName, renameKey } from "../../edits/records.ts";
import { renameInAnalyses } from "../../edits/references.ts";
import type { Renaming } from "../../extensions.ts";
import { firstSpectrum, spectrumOf } from "./model.ts";

/** Makes a spectrum's metrics follow renamed ports and parameters. */
export function followInMetrics({ metrics = {} }: SpectrumSettings, { wave, scalar }: Renaming): void {
  for (const metric of Object.values(metrics)) {
    for (const field of ["from", "to", "against"] as const)
      if (metric[field] !== undefined) metric[field] = wave(metric[field]);
    for (const field of ["near", "at", "threshold", "level"] as const)
      if (metric[field] !== undefined) metric[field] = scalar(metric[field]);
    for (const end of ["start", "stop"] as const)
      if (metric.band) metric.band[end] = scalar(metric.band[end]);
  }
}

export function renameMetric(design: Design, analysis: string, from: string, to: string): void {
  const spectrum = spectrumOf(design, analysis)!;
  checkNewName(to, spectrum.metrics);
  const first = firstSpectrum(design);
  const isOurs = (owner: unknown): boolean => (owner ?? first) === analysis;
  renameInAnalyses(design, { metric: (name, owner) => (name === from && isOurs(owner) ? to : name) });
  for (const [name, entry] of Object.entries(design.analyses)) {
    const options = design.plots?.[name];
    if (options?.metric === from && isOurs(entry.analysis ?? entry.spectrum)) options.metric = to;
  }
  spectrum.metrics = renameKey(spectrum.metrics!, from, to);
}
