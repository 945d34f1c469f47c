import type { Value } from "../../design/expression/evaluate.ts";
import { ExpressionError } from "../../design/expression/parse.ts";
import { subcircuitOf } from "../../design/hierarchy.ts";
import { own } from "../../design/names.ts";
import type { Circuit, Design } from "../../design/schema.ts";
import { Scope } from "../../design/scope.ts";

/** The parameters as they stand inside the instance at `trail`. A faulty setting leaves the default in place. */
export function scopeAt(design: Design, trail: readonly string[]): Scope {
  const top = new Scope(design.parameters);
  let [scope, circuit]: [Scope, Circuit] = [top, design];
  trail.forEach((name, depth) => {
    const instance = own(circuit.instances, name);
    const inner = instance && subcircuitOf(design, instance);
    if (!inner) return;
    const given = new Map<string, Value>();
    for (const parameter of Object.keys(inner.parameters)) {
      const key = `${trail.slice(1, depth + 1).join("/")}.${parameter}`;
      const raw = own(own(design.instances, trail[0])?.overrides, key) ?? own(instance.settings, parameter);
      try {
        if (typeof raw === "number" || typeof raw === "string") given.set(parameter, scope.value(raw));
      } catch (caught) {
        if (!(caught instanceof ExpressionError)) throw caught;
      }
    }
    [scope, circuit] = [new Scope(inner.parameters, top, given), inner];
  });
  return scope;
}
