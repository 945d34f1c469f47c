import { quote } from "../../design/problem.ts";
import { tidy } from "../../numerics/real.ts";
import { type SourcePart, Table, refuse } from "./source.ts";

/** Settings that say how a part is drawn, which no model could use. */
const DRAWING_ONLY =
  /^(npoints|layers?|add_pins|angular_step|allow_min_radius_violation|direction|with_\w+|post_process|straight|taper|coupler90|coupler_straight|port_\w+|wl|orthogonal_identifier)$/;

/** A part's settings in the file. It remembers which were read, so that the rest can be reported. */
export class Given {
  private readonly read = new Set<string>();

  constructor(readonly part: SourcePart) {}

  /** The value of the first of `keys` that is set. Null counts as not set. */
  value(...keys: string[]): unknown {
    for (const key of keys) this.read.add(key);
    return keys.map((key) => this.part.settings.get(key) ?? undefined).find((value) => value !== undefined);
  }

  has(...keys: string[]): boolean {
    return keys.some((key) => (this.part.settings.get(key) ?? null) !== null);
  }

  number(...keys: string[]): number | undefined {
    const value = this.value(...keys);
    if (value === undefined) return undefined;
    const number =
      typeof value === "number" || (typeof value === "string" && value.trim()) ? Number(value) : NaN;
    if (Math.abs(number) <= 1e100) return number;
    const key = keys.find((candidate) => this.has(candidate))!;
    const shown =
      typeof value === "string" ? value : typeof value === "number" ? String(value) : JSON.stringify(value);
    return refuse(
      `${quote(key)} must be a number, not ${quote(shown)}.`,
      this.part.settings.lines.get(key) ?? this.part.line,
    );
  }

  /** A length that cannot be negative. `scale` turns the file's unit into µm. */
  length(key: string, scale = 1): number | undefined {
    const value = this.number(key);
    if (value !== undefined && value < 0)
      refuse(`${quote(key)} cannot be negative.`, this.part.settings.lines.get(key) ?? this.part.line);
    return value === undefined || scale === 1 ? value : tidy(value * scale);
  }

  /** A number that gdsfactory worked out for the part, or that its cross-section gives. */
  derived(key: string): number | undefined {
    const section = this.part.settings.get("cross_section");
    const value = this.part.info?.get(key) ?? (section instanceof Table ? section.get(key) : undefined);
    return typeof value === "number" && value >= 0 && value < Infinity ? value : undefined;
  }

  /** The name of a component that a setting holds, as text or as {function: name}. */
  componentName(key: string): string | undefined {
    const value = this.value(key);
    const name = value instanceof Table ? (value.get("function") ?? value.get("component")) : value;
    return typeof name === "string" ? name : undefined;
  }

  get unused(): string[] {
    return [...this.part.settings.keys()].filter(
      (key) => this.has(key) && !this.read.has(key) && !DRAWING_ONLY.test(key) && !this.isUsualSection(key),
    );
  }

  private isUsualSection(key: string): boolean {
    const value = this.part.settings.get(key);
    return key === "cross_section" && (typeof value !== "string" || /^(strip|xs_sc)$/.test(value));
  }
}
