import { libraryComponentOf, subcircuitComponent } from "../../components/lookup.ts";
import { findParameter } from "../../components/settings.ts";
import { splitTarget, subcircuitOf } from "../../design/hierarchy.ts";
import { fail, quote } from "../../design/problem.ts";
import type { Circuit, Design } from "../../design/schema.ts";
import { suggest } from "../../design/suggest.ts";

/** Wildcard matching that goes back only to the last `star`, so that no pattern can make it slow. */
function matches(
  pattern: readonly string[],
  items: readonly string[],
  star: string,
  fits: (token: string, item: string) => boolean,
): boolean {
  let [p, i, lastStar, resumeAt] = [0, 0, -1, 0];
  while (i < items.length) {
    if (pattern[p] === star) [lastStar, resumeAt] = [p++, i];
    else if (p < pattern.length && fits(pattern[p], items[i])) [p, i] = [p + 1, i + 1];
    else if (lastStar >= 0) [p, i] = [lastStar + 1, ++resumeAt];
    else return false;
  }
  return pattern.slice(p).every((token) => token === star);
}

const matchesName = (pattern: string, name: string): boolean =>
  matches(Array.from(pattern), Array.from(name), "*", (token, letter) => token === "?" || token === letter);

/**
 * The targets that a pattern such as "ring*.kappa1" stands for. It is matched against the end of each
 * instance's path, and instances that lack the setting are passed over.
 */
export function expandPattern(
  design: Design,
  pattern: string,
  component: string | undefined,
  analysis: string,
): string[] {
  const refuse = (fault: string): never =>
    fail("pattern", `Analysis ${quote(analysis)}: the pattern ${quote(pattern)} ${fault}`, { analysis });
  const { path, setting } =
    splitTarget(pattern) ?? refuse('needs the form "instances.setting", such as "ring*.length".');
  const levels = ["**", ...path.split("/")];
  const targets: string[] = [];
  const otherSettings = new Set<string>();
  let matched = false;

  function visit(circuit: Circuit, prefix: string): void {
    for (const [name, instance] of Object.entries(circuit.instances)) {
      const inner = subcircuitOf(design, instance);
      const isWanted = component === undefined || component === instance.component;
      if (isWanted && matches(levels, (prefix + name).split("/"), "**", matchesName)) {
        matched = true;
        const model = inner
          ? subcircuitComponent(instance.component, inner)
          : libraryComponentOf(design, instance);
        if (model && findParameter(model, setting)) targets.push(`${prefix}${name}.${setting}`);
        else if (targets.length === 0) model?.parameters.forEach((other) => otherSettings.add(other.name));
      }
      if (inner) visit(inner, `${prefix}${name}/`);
    }
  }

  visit(design, "");
  if (targets.length > 0) return targets;
  const kind = component === undefined ? "" : ` of ${quote(component)}`;
  return refuse(
    matched
      ? `matches no instance${kind} that has a setting ${quote(setting)}.${suggest(setting, [...otherSettings])}`
      : `matches no instance${kind}.`,
  );
}
