import type { Design } from "./schema.ts";

export const FORMAT_VERSION = 1;

export function emptyDesign(name = "Untitled"): Design {
  return {
    version: FORMAT_VERSION,
    name,
    parameters: {},
    instances: {},
    connections: {},
    ports: {},
    analyses: { spectrum: { type: "spectrum", wavelength: { start: 1.5, stop: 1.6, points: 1001 } } },
  };
}
