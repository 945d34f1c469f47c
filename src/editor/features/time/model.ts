import type { TransientSettings } from "../../../analyses/time/schema.ts";
import { findComponent } from "../../../components/registry.ts";
import { splitWave } from "../../../design/names.ts";
import type { Design } from "../../../design/schema.ts";
import type { Renaming } from "../../extensions.ts";

/** A circuit with no source of its own gets light at its first port, so that there is something to see. */
export function newTransient(design: Design): TransientSettings {
  const instances = [design, ...Object.values(design.subcircuits ?? {})].flatMap((circuit) =>
    Object.values(circuit.instances),
  );
  const hasSource = instances.some(({ component }) => findComponent(component)?.category === "Sources");
  const [input] = Object.keys(design.ports);
  return hasSource || input === undefined ? { type: "transient" } : { type: "transient", input };
}

/** A signal is named after an external port, a probe or a part, and may end in ",port" and "@mode". */
function renameSignal(signal: string, { wave, target }: Renaming): string {
  const { port: name } = splitWave(signal);
  const part = (path: string): string => target(`${path}.x`).slice(0, -".x".length);
  const probe = (stem: string): string => wave(`${stem}.forward`).slice(0, -".forward".length);
  const comma = name.lastIndexOf(",");
  const renamed =
    comma < 0
      ? [wave, probe, part].map((follow) => follow(name)).find((after) => after !== name)
      : part(name.slice(0, comma)) + name.slice(comma);
  return (renamed ?? name) + signal.slice(name.length);
}

const NAMES = ["signal", "source", "input"];
const WORDS = ["type", "start", "quantity"];

export function rename(settings: Record<string, unknown>, renaming: Renaming): void {
  for (const [field, value] of Object.entries(settings)) {
    if (Array.isArray(value)) settings[field] = value.map((signal: string) => renameSignal(signal, renaming));
    else if (typeof value !== "string" || WORDS.includes(field)) continue;
    else settings[field] = NAMES.includes(field) ? renameSignal(value, renaming) : renaming.scalar(value);
  }
}
