import { type PartKind, instanceFrom } from "../../../analyses/physics/part.ts";
import type { PhysicsResult } from "../../../analyses/physics/results.ts";
import { libraryComponentOf } from "../../../components/lookup.ts";
import type { Design, Instance } from "../../../design/schema.ts";
import { COEFFICIENTS } from "../../../device/physics/coefficients.ts";
import { initialSettings } from "../../edits/parts.ts";

/** The part that a result becomes. What neither the result nor the section gives is as for a part from the palette. */
export function partFrom(design: Design, result: PhysicsResult, kind: PartKind, linked: boolean): Instance {
  const part = instanceFrom(result, kind, { linked });
  const first = initialSettings(design, libraryComponentOf(design, part)!);
  if (linked) for (const name of COEFFICIENTS) delete first[name];
  return { ...part, settings: { ...first, ...part.settings } };
}
