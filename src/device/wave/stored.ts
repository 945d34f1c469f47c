// A field solve as it is found from a design: its settings, its key, and whether its stored result is fresh.
import { own } from "../../design/names.ts";
import { fail, quote } from "../../design/problem.ts";
import type { Design } from "../../design/schema.ts";
import type { Scope } from "../../design/scope.ts";
import { suggest } from "../../design/suggest.ts";
import { validateOrThrow } from "../../design/validate.ts";
import { keyOf } from "./key.ts";
import { type Frame, readFrame } from "./plane/frame.ts";
import { type DeviceRequest, readDevice } from "./request.ts";
import { type DeviceSettings, SOLVER_TYPES, deviceSchema, wave2dSchema } from "./settings.ts";

interface FoundSolve {
  request: DeviceRequest;
  settings: DeviceSettings;
  /** Of a 2D solve. */
  frame?: Frame;
}

/** `user` says who asks, for the message. */
export function findSolve(
  design: Design,
  name: string,
  user: string,
  { types = SOLVER_TYPES, scope }: { types?: readonly string[]; scope?: Scope } = {},
): FoundSolve {
  const entry = own(design.analyses, name);
  if (!entry || !types.includes(entry.type)) {
    const known = Object.keys(design.analyses).filter((other) => types.includes(design.analyses[other].type));
    fail(
      "no-analysis",
      `${user}: the design has no ${types.join(" or ")} analysis ${quote(name)}.${suggest(name, known)}`,
    );
  }
  const [path, place] = [["analyses", name], { analysis: name }];
  if (entry.type !== "wave_2d") {
    const settings = validateOrThrow(deviceSchema, entry, path, place);
    return { request: readDevice(design, settings, name, { scope }), settings };
  }
  const frame = readFrame(design, validateOrThrow(wave2dSchema, entry, path, place), name, scope);
  return { request: frame.request, settings: frame.settings, frame };
}

/** Whether the design's data of an analysis's name was solved from the design as it now is. */
export function storedIsFresh(design: Design, name: string): boolean {
  const stored = own(design.data, name)?.solved_key;
  if (stored === undefined) return false;
  const { request, settings } = findSolve(design, name, `Data ${quote(name)}`);
  return stored === keyOf(request, settings);
}
