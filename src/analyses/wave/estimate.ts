import type { Estimate } from "../../device/wave/estimate.ts";
import type { FieldMap } from "../../device/wave/maps.ts";
import { labelOf } from "../../device/wave/plane/band.ts";
import { mapsOf } from "../../device/wave/plane/fields.ts";
import { type Frame, readFrame } from "../../device/wave/plane/frame.ts";
import { type Draft, buildModel, draftModel } from "../../device/wave/plane/model.ts";
import { equationAt } from "../../device/wave/plane/solve.ts";
import type { WavePort } from "../../device/wave/ports.ts";
import type { DeviceDesign } from "../../device/wave/request.ts";
import { WAVE_DEFAULTS, type Wave2dSettings } from "../../device/wave/settings.ts";
import { frequenciesOf } from "./device-result.ts";

export const draftOf = (frame: Frame): Draft =>
  draftModel(frame, new Set(frequenciesOf(frame.request).map(labelOf)).size);

/** A solve that cannot fit is not an error here: its estimate has a `refusal`. */
export const estimateWave2d = (design: DeviceDesign, settings: Wave2dSettings, name: string): Estimate =>
  draftOf(readFrame(design, settings, name)).estimate;

interface Preview {
  estimate: Estimate;
  ports: WavePort[];
  /** The geometry, with no fields. It is absent when the solve is refused. */
  map?: FieldMap;
}

export function previewWave2d(design: DeviceDesign, settings: Wave2dSettings, name: string): Preview {
  const frame = readFrame(design, settings, name);
  const [draft, { ports, fieldWavelength }] = [draftOf(frame), frame.request];
  if (draft.estimate.refusal) return { estimate: draft.estimate, ports };
  const model = buildModel(frame, draft);
  const [map] = mapsOf(
    model,
    equationAt(model, fieldWavelength),
    settings.field_points || WAVE_DEFAULTS.fieldPoints,
  );
  return { estimate: draft.estimate, ports, map };
}
