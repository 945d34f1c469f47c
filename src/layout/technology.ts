import { ExpressionError } from "../design/expression/parse.ts";
import type { Value } from "../design/expression/evaluate.ts";
import type {
  ExtrusionDefinition,
  PortSpecDefinition,
  TechnologyDefinition,
} from "../design/layout-schema.ts";
import { fail, quote } from "../design/problem.ts";
import type { Design, Scalar } from "../design/schema.ts";
import { Scope } from "../design/scope.ts";
import { suggest } from "../design/suggest.ts";
import { Figures } from "./figures.ts";
import { type LayerKey, layerKey } from "./model.ts";
import { TECHNOLOGIES } from "./technologies.ts";

export interface PortSpec {
  name: string;
  /** The first is the core. */
  profiles: { layer: LayerKey; width: number; offset: number }[];
  /** Of the window in which modes are solved. */
  width: number;
  bottom: number;
  top: number;
  radius: number;
}

export interface Extrusion {
  name: string;
  /** Keys, or patterns such as "1/*". With none the mask is everywhere. */
  layers: string[];
  without: string[];
  material: string;
  /** Either may be infinite. */
  bottom: number;
  top: number;
  /** In degrees; positive is wider at the base. */
  sidewallAngle: number;
  /** The z at which the solid has the size of its mask plus the dilation. */
  referenceHeight: number;
  dilation: number;
}

/** A technology with its expressions worked out. */
export interface Technology {
  databaseUnit: number;
  background: string;
  layers: Map<string, { key: LayerKey; color?: string; description?: string }>;
  portSpecs: Map<string, PortSpec>;
  extrusions: Extrusion[];
}

type Layers = Pick<Technology, "layers">;

const USUAL_RADIUS = 5;

function ownDefinition({ technology = "basic" }: Pick<Design, "technology">): TechnologyDefinition {
  return typeof technology === "string" ? { base: technology } : technology;
}

/** The design's technology, with all that it takes from its base filled in. */
export function technologyDefinition(design: Pick<Design, "technology">): TechnologyDefinition {
  const own = ownDefinition(design);
  const base = own.base ? TECHNOLOGIES[own.base] : {};
  return {
    ...base,
    ...own,
    parameters: { ...base.parameters, ...own.parameters },
    layers: { ...base.layers, ...own.layers },
    port_specs: { ...base.port_specs, ...own.port_specs },
  };
}

/** The key of a layer that is given by name or as "1/0". A `pattern` may also be "1/*". */
export function findLayer({ layers }: Layers, name: string, subject: string, pattern = false): LayerKey {
  const named = layers.get(name);
  if (named) return named.key;
  const [, layer, datatype = "0"] = /^\s*(\d{1,9})\s*(?:\/\s*(\d{1,9}|\*))?\s*$/.exec(name) ?? [];
  if (layer !== undefined && datatype !== "*") return layerKey(Number(layer), Number(datatype));
  if (layer !== undefined && pattern) return `${Number(layer)}/*`;
  const hint = suggest(name, [...layers.keys()]) || ' Give its name, or numbers such as "1/0".';
  return fail("unknown-layer", `${subject}: the technology has no layer ${quote(name)}.${hint}`);
}

/** With no name it is the technology's first. */
export function findPortSpec({ portSpecs }: Technology, name: string | undefined, subject: string): PortSpec {
  const spec = name === undefined ? portSpecs.values().next().value : portSpecs.get(name);
  if (spec) return spec;
  const which = name === undefined ? "." : ` ${quote(name)}.${suggest(name, [...portSpecs.keys()])}`;
  return fail("unknown-port-spec", `${subject}: the technology has no port spec${which}`);
}

function heights(figures: Figures, given: { bottom?: Scalar; top?: Scalar }): [number, number] {
  const bottom = given.bottom === undefined ? -Infinity : figures.length(given.bottom, "bottom");
  return [bottom, given.top === undefined ? Infinity : figures.length(given.top, "top", bottom)];
}

function resolvePortSpec(name: string, spec: PortSpecDefinition, layers: Layers, figures: Figures): PortSpec {
  const profiles = spec.profiles.map(({ layer, width, offset = 0 }, i) => {
    const profile = figures.of(`profile ${i + 1}`);
    return {
      layer: findLayer(layers, layer, profile.subject),
      width: profile.size(width, "width"),
      offset: profile.length(offset, "offset"),
    };
  });
  const [bottom, top] = heights(figures, spec);
  if (top === bottom) figures.fail("its top must be above its bottom.", "top");
  const radius = figures.size(spec.radius ?? USUAL_RADIUS, "radius");
  return { name, profiles, width: figures.size(spec.width, "width"), bottom, top, radius };
}

export function resolveExtrusions(list: ExtrusionDefinition[], layers: Layers, owner: Figures): Extrusion[] {
  return list.map((given, i) => {
    const figures = owner.of(`extrusion ${given.name === undefined ? i + 1 : quote(given.name)}`);
    const keys = (names: string[] = []): string[] =>
      names.map((name) => findLayer(layers, name, figures.subject, true));
    const [bottom, top] = heights(figures, given);
    const sidewallAngle = figures.angle(given.sidewall_angle ?? 0, "sidewall_angle", 89);
    if (sidewallAngle !== 0 && !Number.isFinite(top - bottom)) {
      figures.fail("a sloping wall needs both a bottom and a top.", "sidewall_angle");
    }
    const planes = { bottom, middle: (bottom + top) / 2, top };
    return {
      name: given.name ?? `${given.material} ${i + 1}`,
      layers: keys(given.layers),
      without: keys(given.without),
      material: given.material,
      bottom,
      top,
      sidewallAngle,
      referenceHeight: Number.isFinite(top - bottom) ? planes[given.reference ?? "top"] : 0,
      dilation: figures.number(given.dilation ?? 0, "µm", "dilation", -1e3, 1e3),
    };
  });
}

/** The values of expressions, to be passed into another scope. */
export function valuesOf(
  expressions: Readonly<Record<string, Scalar>>,
  figures: Figures,
): Map<string, Value> {
  const values = new Map<string, Value>();
  for (const [name, scalar] of Object.entries(expressions)) {
    try {
      values.set(name, figures.scope.value(scalar));
    } catch (caught) {
      if (!(caught instanceof ExpressionError)) throw caught;
      figures.of(name).fail(caught.message, name, caught.code);
    }
  }
  return values;
}

/** A name is the technology's own parameter, or else the design's, or else the default of the base. */
function technologyScope(design: Pick<Design, "technology">, scope: Scope): Scope {
  const { base, parameters: own = {} } = ownDefinition(design);
  const taken = new Set(scope.known());
  const defaults = Object.entries((base && TECHNOLOGIES[base].parameters) ?? {}).filter(
    ([name]) => !taken.has(name),
  );
  const outer = new Scope(Object.fromEntries(defaults), scope);
  return new Scope(own, outer, valuesOf(own, new Figures(outer, "The technology")));
}

export function resolveTechnology(
  design: Pick<Design, "parameters" | "technology">,
  scope = new Scope(design.parameters),
): Technology {
  const definition = technologyDefinition(design);
  const figures = new Figures(technologyScope(design, scope), "The technology");
  const layers: Technology["layers"] = new Map();
  for (const [name, { layer, datatype = 0, ...about }] of Object.entries(definition.layers ?? {})) {
    layers.set(name, { key: layerKey(layer, datatype), ...about });
  }
  const portSpecs = new Map<string, PortSpec>();
  for (const [name, spec] of Object.entries(definition.port_specs ?? {})) {
    portSpecs.set(name, resolvePortSpec(name, spec, { layers }, figures.of(`port spec ${quote(name)}`)));
  }
  return {
    databaseUnit: figures.number(definition.database_unit ?? 0.001, "µm", "database_unit", 1e-7, 1),
    background: definition.background ?? "SiO2",
    layers,
    portSpecs,
    extrusions: resolveExtrusions(definition.extrusions ?? [], { layers }, figures),
  };
}
