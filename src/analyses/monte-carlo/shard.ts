import { fail } from "../../design/problem.ts";
import type { Design } from "../../design/schema.ts";
import { fromBase64, toBase64 } from "../../numerics/base64.ts";
import { hashText } from "../../numerics/random.ts";
import type { Shard } from "../types.ts";

/** Of a shard's JSON. A release that changes what a shard holds, or what a seed draws, raises it. */
export const SHARD_VERSION = 1;

/** The samples of a shard, counted from 0. Taking every n-th gives all shards like work. */
export function samplesOf({ index, count }: Shard, total: number): number[] {
  if (!Number.isSafeInteger(count) || !Number.isInteger(index) || index < 1 || index > count)
    fail("shard", `There is no shard ${index}/${count}: shards count from 1 to their number.`);
  return Array.from(
    { length: Math.max(0, Math.ceil((total - index + 1) / count)) },
    (_, k) => index - 1 + k * count,
  );
}

const WITHOUT_EFFECT = new Set(["name", "description", "schematic", "sliders", "pins", "plots"]);

/** Tells runs apart by all that could change their samples. */
export function fingerprintOf(design: Design, analysis: string): string {
  const fields = Object.entries(design).filter(([field]) => !WITHOUT_EFFECT.has(field));
  return hashText(JSON.stringify([analysis, fields]))
    .map((word) => (word >>> 0).toString(16).padStart(8, "0"))
    .join("");
}

/** Base64 of little-endian float32, which is a quarter the size of the same numbers as text. */
export function packPower(power: Float32Array): string {
  return toBase64(new Uint8Array(power.buffer, power.byteOffset, power.byteLength));
}

/** Undefined if the text is not `length` finite numbers. */
export function unpackPower(packed: string, length: number): Float32Array | undefined {
  const bytes = fromBase64(packed);
  if (bytes?.length !== 4 * length) return undefined;
  const power = new Float32Array(bytes.buffer);
  return power.every(Number.isFinite) ? power : undefined;
}
