// What is known of a 3D solve without running it.
import type { Design } from "../../design/schema.ts";
import { estimateOf } from "../../device/fdtd/estimate.ts";
import { buildModel } from "../../device/fdtd/model.ts";
import { emptyMap, placesOn, sheetsOf } from "../../device/fdtd/monitors.ts";
import type { FdtdSettings } from "../../device/fdtd/settings.ts";
import type { Estimate } from "../../device/wave/estimate.ts";
import type { FieldMap } from "../../device/wave/maps.ts";
import type { WavePort } from "../../device/wave/ports.ts";
import { WAVE_DEFAULTS } from "../../device/wave/settings.ts";
import type { FdtdResult } from "./result.ts";
import { readStored } from "./stored.ts";

export const fieldPointsOf = (settings: FdtdSettings): number =>
  settings.field_points ?? WAVE_DEFAULTS.fieldPoints;

export const estimateFdtd = (design: Design, settings: FdtdSettings, name: string): Estimate =>
  estimateOf(buildModel(design, settings, name), fieldPointsOf(settings));

export function previewFdtd(
  design: Design,
  settings: FdtdSettings,
  name: string,
): { estimate: Estimate; ports: WavePort[]; map: FieldMap } {
  const model = buildModel(design, settings, name);
  const [main] = sheetsOf(model);
  return {
    estimate: estimateOf(model, fieldPointsOf(settings)),
    ports: model.request.ports,
    map: emptyMap(main, placesOn(main, WAVE_DEFAULTS.fieldPoints, model), model),
  };
}

/** The result that the design holds, if nothing that decides it has changed. */
export function storedFdtd(design: Design, settings: FdtdSettings, name: string): FdtdResult | undefined {
  const model = buildModel(design, settings, name);
  return readStored(design, model, settings, estimateOf(model, fieldPointsOf(settings)));
}
