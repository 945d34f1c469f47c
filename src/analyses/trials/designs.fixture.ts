import type { Design } from "../../design/schema.ts";
import { parseDesign } from "../run.ts";

/** For tests: parts in a row from "in" to "out". The metric `level` is its power in dB at 1550 nm. */
export function chain(instances: Design["instances"], study: object, more: object = {}): Design {
  const names = Object.keys(instances);
  const metrics = { level: { measure: "power", from: "in", to: "out", at: 1.55 } };
  return parseDesign({
    version: 1,
    instances,
    connections: Object.fromEntries(names.slice(1).map((name, k) => [`${names[k]},P1`, `${name},P0`])),
    ports: { in: `${names[0]},P0`, out: `${names.at(-1)},P1` },
    analyses: {
      study,
      spectrum: { type: "spectrum", wavelength: { start: 1.54, stop: 1.56, points: 3 }, metrics },
    },
    ...more,
  });
}

export const pad = (attenuation: number | string): Design["instances"][string] => ({
  component: "attenuator",
  settings: { attenuation },
});
