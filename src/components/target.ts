import { libraryComponentOf, subcircuitComponent } from "./lookup.ts";
import { findParameter } from "./settings.ts";
import type { Parameter } from "./types.ts";
import { findInstance, splitTarget, subcircuitOf } from "../design/hierarchy.ts";
import { own } from "../design/names.ts";
import { fail, quote } from "../design/problem.ts";
import type { Design, Instance, SettingValue } from "../design/schema.ts";
import { ANY_UNIT } from "../design/scope.ts";
import { suggest } from "../design/suggest.ts";

/** What a slider, a sweep or `--set` changes: a design parameter, or "outer/inner.setting". */
export interface Target {
  /** The instance's path. Empty for a design parameter. */
  path: string[];
  name: string;
  /** Its row in the component's table. A design parameter has none. */
  parameter?: Parameter;
  unit: string;
  /** What the design gives for it, overrides included. Undefined when it is left at its default. */
  value: SettingValue | undefined;
}

/** Throws a `DesignError` when the design has no such thing. */
export function findTarget(design: Design, target: string): Target {
  const defined = own(design.parameters, target);
  if (defined !== undefined) return { path: [], name: target, unit: ANY_UNIT, value: defined };
  const parts = splitTarget(target);
  if (!parts) {
    const hint = suggest(target, Object.keys(design.parameters));
    fail(
      "unknown-target",
      `The design has no parameter ${quote(target)}.${hint} A setting is named "instance.setting".`,
    );
  }
  const found = findInstance(design, parts.path);
  if (!found) {
    fail(
      "unknown-target",
      `The design has no instance ${quote(parts.path)}.${suggest(parts.path, Object.keys(design.instances))}`,
    );
  }
  const { names, instances } = found;
  const leaf = instances[instances.length - 1];
  const inner = subcircuitOf(design, leaf);
  const component = inner ? subcircuitComponent(leaf.component, inner) : libraryComponentOf(design, leaf);
  const parameter = component && findParameter(component, parts.setting);
  if (!parameter) {
    const hint = suggest(parts.setting, component?.parameters.map(({ name }) => name) ?? []);
    fail("unknown-target", `${quote(parts.path)} has no setting ${quote(parts.setting)}.${hint}`, {
      instance: names,
    });
  }
  const overridden = instances
    .map(({ overrides }, depth) => own(overrides, overrideKey(names.slice(depth + 1), parts.setting)))
    .find((value) => value !== undefined);
  const value = overridden === undefined ? own(leaf.settings, parts.setting) : overridden;
  return { path: names, name: parts.setting, parameter, unit: parameter.unit, value: value ?? undefined };
}

const overrideKey = (path: string[], setting: string): string => `${path.join("/")}.${setting}`;

/** A copy of the design with the targets set. A setting inside a subcircuit is set for that instance alone. */
export function withValues(design: Design, values: Iterable<readonly [string, SettingValue]>): Design {
  const copy = { ...design, parameters: { ...design.parameters }, instances: { ...design.instances } };
  for (const [target, value] of values) {
    const { path, name } = findTarget(copy, target);
    if (path.length > 0) {
      const [outer, ...rest] = path;
      const instance: Instance = copy.instances[outer];
      copy.instances[outer] =
        rest.length === 0
          ? { ...instance, settings: { ...instance.settings, [name]: value } }
          : { ...instance, overrides: { ...instance.overrides, [overrideKey(rest, name)]: value } };
    } else if (typeof value === "number" || typeof value === "string") copy.parameters[name] = value;
    else fail("bad-value", `Parameter ${quote(name)} takes a number or an expression.`, { parameter: name });
  }
  return copy;
}
