import { useMemo } from "react";
import { componentOf } from "../../../components/lookup.ts";
import type { Component } from "../../../components/types.ts";
import { subcircuitOf } from "../../../design/hierarchy.ts";
import { splitPortReference } from "../../../design/names.ts";
import type { Circuit, Design } from "../../../design/schema.ts";
import { useSolvedDesign } from "../../state/solved-design.ts";

export interface Choice {
  value: string;
  label: string;
}

/** What the forms offer. */
interface Choices {
  signals: (Choice & { optical: boolean })[];
  /** External optical ports. */
  inputs: string[];
  sources: string[];
  patterns: string[];
}

const MOST_PARTS = 300;

function listParts(design: Design): [string, Component][] {
  const parts: [string, Component][] = [];
  const queue: [Circuit, string][] = [[design, ""]];
  for (const [circuit, prefix] of queue) {
    for (const [name, instance] of Object.entries(circuit.instances)) {
      if (parts.length >= MOST_PARTS) return parts;
      parts.push([prefix + name, componentOf(design, circuit, name)]);
      const inner = subcircuitOf(design, instance);
      if (inner) queue.push([inner, `${prefix}${name}/`]);
    }
  }
  return parts;
}

function listChoices(design: Design): Choices {
  const parts = listParts(design);
  const components = new Map(parts);
  function signalAt(value: string, reference: string): Choices["signals"][number] {
    const { instance, port } = splitPortReference(reference);
    const optical = components.get(instance)?.ports.find(({ name }) => name === port)?.kind !== "electrical";
    return { value, label: `${value} (${optical ? "light" : "voltage"})`, optical };
  }
  const named = (test: (component: Component) => boolean): string[] =>
    parts.filter(([, component]) => test(component)).map(([name]) => name);
  const external = Object.entries(design.ports).map(([name, reference]) => signalAt(name, reference));
  return {
    signals: [
      ...named(({ name }) => name === "photodiode").map((value) => ({
        value,
        label: `${value} (current)`,
        optical: false,
      })),
      ...Object.entries(design.probes ?? {}).map(([name, reference]) => signalAt(name, reference)),
      ...external,
      ...parts.flatMap(([part, { ports }]) =>
        ports.map(({ name }) => signalAt(`${part},${name}`, `${part},${name}`)),
      ),
    ],
    inputs: external.filter(({ optical }) => optical).map(({ value }) => value),
    sources: named(({ category, ports }) => category === "Sources" && ports[0]?.kind === "electrical"),
    patterns: named(({ name }) => name === "prbs_source"),
  };
}

export function useChoices(): Choices {
  const design = useSolvedDesign();
  return useMemo(() => listChoices(design), [design]);
}
