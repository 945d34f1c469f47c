import { extrude } from "../../layout/solids.ts";
import type { DeviceRequest } from "./request.ts";
import type { DeviceSettings } from "./settings.ts";

/** Raise it when a solver's results change, so that kept ones count as stale. */
const REVISION = 1;

/** Settings that change what is shown, and not S. The band and the cell are taken from the request. */
const SHOWN_ONLY = new Set(
  "cell wavelength metrics monitors field_wavelength field_points export_fields rerun".split(" "),
);

/** Two multiplicative hashes of 32 bits, over numbers rounded so that engines agree on them. */
class Digest {
  private first = 0x811c9dc5;
  private second = 0x1b873593;

  constructor(private readonly evaluate: (text: string) => unknown) {}

  private word(word: number): void {
    this.first = Math.imul(this.first ^ word, 0x9e3779b1);
    this.first ^= this.first >>> 15;
    this.second = Math.imul(this.second + word, 0x85ebca6b);
    this.second ^= this.second >>> 13;
  }

  private text(text: string): void {
    for (let i = 0; i < text.length; i++) this.word(text.charCodeAt(i));
    this.word(-text.length);
  }

  add(value: unknown, isSetting = false): void {
    const evaluated = isSetting && typeof value === "string" ? this.evaluate(value) : undefined;
    if (evaluated !== undefined) this.add(evaluated);
    else if (typeof value === "number" && Math.abs(value) < 1e7) {
      // The offset keeps values that lie on a grid of the layout away from a tie.
      const whole = Math.floor(value * 1e8 + 0.37);
      this.word(whole | 0);
      this.word((whole / 2 ** 32) | 0);
    } else if (Array.isArray(value) || ArrayBuffer.isView(value)) {
      for (const entry of value as unknown[]) this.add(entry, isSetting);
      this.word(1);
    } else if (typeof value === "object" && value !== null) {
      for (const [name, entry] of Object.entries(value).sort(([a], [b]) => (a < b ? -1 : 1))) {
        if (entry === undefined) continue;
        this.text(name);
        this.add(entry, isSetting);
      }
      this.word(2);
    } else this.text(String(value));
  }

  toString(): string {
    return [this.first, this.second].map((word) => (word >>> 0).toString(16).padStart(8, "0")).join("");
  }
}

/** A digest of all that decides S: solids, materials, ports, the band and the solver's settings, by value. */
export function keyOf(request: DeviceRequest, settings: DeviceSettings): string {
  const { layout, band, figures } = request;
  const digest = new Digest((text) => {
    try {
      return figures.scope.value(text);
    } catch {
      return undefined;
    }
  });
  const { background, portSpecs } = layout.technology;
  const solids = extrude(layout, { extendPorts: 1 });
  const wavelengths = [0, 0.3, 0.7, 1].map((share) => band.shortest + share * (band.longest - band.shortest));
  const permittivities = (name: string): unknown =>
    wavelengths.map((at) => request.material(name).permittivity(at));
  digest.add([REVISION, band, layout.cell.ports, [...portSpecs.values()], permittivities(background)]);
  for (const solid of solids)
    digest.add({ ...solid, name: undefined, material: permittivities(solid.material) });
  digest.add(Object.fromEntries(Object.entries(settings).filter(([name]) => !SHOWN_ONLY.has(name))), true);
  return digest.toString();
}
