import { LIMITS, formatCount } from "./limits.ts";
import { own } from "./names.ts";
import { fail, quote } from "./problem.ts";
import type { Circuit, Design, Instance } from "./schema.ts";

export const subcircuitOf = (design: Design, instance: Instance): Circuit | undefined =>
  own(design.subcircuits, instance.component);

/** Refuses recursion, and a hierarchy too deep or too large, by counting and without expanding it. */
export function checkHierarchy(design: Design): void {
  const sizes = new Map<Circuit, { parts: number; depth: number }>();
  const tooDeep = (): never =>
    fail("too-deep", `Subcircuits are nested more than ${LIMITS.hierarchyDepth} deep.`);

  function measure(circuit: Circuit, trail: string[], path?: string[]): { parts: number; depth: number } {
    const size = { parts: 0, depth: 0 };
    for (const name in circuit.instances) {
      size.parts++;
      const { component } = circuit.instances[name];
      const inner = own(design.subcircuits, component);
      if (!inner) continue;
      const instance = path && [...path, name];
      if (trail.includes(component)) {
        const cycle = [...trail.slice(trail.indexOf(component)), component].join(" → ");
        fail("recursion", `Subcircuit ${quote(component)} contains itself: ${cycle}.`, { instance });
      }
      if (trail.length >= LIMITS.hierarchyDepth) tooDeep();
      const { parts, depth } = sizes.get(inner) ?? measure(inner, [...trail, component], instance);
      size.parts += parts;
      size.depth = Math.max(size.depth, depth + 1);
    }
    sizes.set(circuit, size);
    return size;
  }

  const { parts, depth } = measure(design, [], []);
  if (depth > LIMITS.hierarchyDepth) tooDeep();
  if (parts > LIMITS.parts) {
    fail(
      "too-large",
      `The design has ${formatCount(parts)} parts, and the limit is ${formatCount(LIMITS.parts)}.`,
    );
  }
  for (const [name, circuit] of Object.entries(design.subcircuits ?? {})) {
    if (!sizes.has(circuit)) measure(circuit, [name]);
  }
}

/** The chain of instances that "outer/inner" names, or undefined. Names may themselves hold slashes. */
export function findInstance(
  design: Design,
  path: string,
  circuit: Circuit = design,
): { names: string[]; instances: Instance[] } | undefined {
  const direct = own(circuit.instances, path);
  if (direct) return { names: [path], instances: [direct] };
  for (let slash = path.indexOf("/"); slash >= 0; slash = path.indexOf("/", slash + 1)) {
    const name = path.slice(0, slash);
    const outer = own(circuit.instances, name);
    const inner = outer && subcircuitOf(design, outer);
    if (!inner) continue;
    const rest = findInstance(design, path.slice(slash + 1), inner);
    if (rest) return { names: [name, ...rest.names], instances: [outer, ...rest.instances] };
  }
  return undefined;
}

/** Splits "outer/inner.setting" at the last dot. */
export function splitTarget(target: string): { path: string; setting: string } | undefined {
  const dot = target.lastIndexOf(".");
  return dot < 1 ? undefined : { path: target.slice(0, dot), setting: target.slice(dot + 1) };
}
