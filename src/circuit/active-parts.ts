import { type Activity, isActive } from "../components/active/types.ts";
import { applyDevice } from "../components/device-link.ts";
import { InstanceSettings } from "../components/settings.ts";
import type { Modulation, Scatter } from "../components/types.ts";
import { type Problem, fail, problemsOf, quote } from "../design/problem.ts";
import type { FlatCircuit, Part } from "./flatten.ts";

export interface ActivePart<Kind extends Activity = Activity> {
  /** In the flat circuit's `parts`. */
  index: number;
  /** "outer/inner". */
  name: string;
  part: Part;
  settings: InstanceSettings;
  activity: Kind;
  refuse: Scatter["refuse"];
}

/** The sources, modulators and receivers, by their index. A part at fault is left out, and goes to `problems`. */
export function findActiveParts(
  { parts }: FlatCircuit,
  centre: number,
  problems: Problem[],
): Map<number, ActivePart> {
  const found = new Map<number, ActivePart>();
  parts.forEach((part, index) => {
    const { component, path } = part;
    if (!isActive(component)) return;
    const name = path.join("/");
    const settings = new InstanceSettings(component, part.settings, part.scope, path, centre, problems);
    const refuse: Scatter["refuse"] = (message, setting) =>
      fail("model", `${quote(name)} ${message}`, { instance: path, setting });
    try {
      if (settings.valid) applyDevice(part, settings, problems);
      if (settings.valid)
        found.set(index, {
          index,
          name,
          part,
          settings,
          refuse,
          activity: component.activity(settings, refuse),
        });
    } catch (caught) {
      problems.push(...problemsOf(caught));
    }
  });
  return found;
}

export function ofKind<Kind extends Activity["kind"]>(
  parts: ReadonlyMap<number, ActivePart>,
  kind: Kind,
): ActivePart<Extract<Activity, { kind: Kind }>>[] {
  return [...parts.values()].filter(
    (part): part is ActivePart<Extract<Activity, { kind: Kind }>> => part.activity.kind === kind,
  );
}

/** Passes a model's calls on, and lists the modulation of each element in their order. */
export const notingModulations = (scatter: Scatter, noted: (Modulation | undefined)[]): Scatter => ({
  both(from, to, value, curve, modulation) {
    noted.push(modulation);
    scatter.both(from, to, value, curve);
  },
  oneWay(from, to, value, curve) {
    noted.push(undefined);
    scatter.oneWay(from, to, value, curve);
  },
  limitBand: (band, source) => scatter.limitBand(band, source),
  checkGain: () => scatter.checkGain(),
  warn: (code, message, setting) => scatter.warn(code, message, setting),
  refuse: (message, setting) => scatter.refuse(message, setting),
});
