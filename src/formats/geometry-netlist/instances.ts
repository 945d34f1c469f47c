// A netlist's instance is a cell with models, or a component. A design's is a model with a cell.
import { wireSettings } from "../../circuit/routed/feed.ts";
import { type Pieces, pairPorts } from "../../circuit/routed/pieces.ts";
import { libraryComponentOf, subcircuitComponent } from "../../components/lookup.ts";
import { componentNames, findComponent } from "../../components/registry.ts";
import type { Component } from "../../components/types.ts";
import { type CellSettings, cellSettingsSchema } from "../../design/layout-schema.ts";
import { own } from "../../design/names.ts";
import { type Problem, fail, quote, warning } from "../../design/problem.ts";
import type { CircuitLayout } from "../../design/route-schema.ts";
import { type Alternative, type Design, type Instance, designSchema } from "../../design/schema.ts";
import { Scope } from "../../design/scope.ts";
import { suggest } from "../../design/suggest.ts";
import { validateOrThrow } from "../../design/validate.ts";
import { PARAMETRIC_CELLS } from "../../layout/cells/index.ts";
import { Figures } from "../../layout/figures.ts";
import type { Cell } from "../../layout/model.ts";
import type { NetlistInstance, NetlistModel } from "./schema.ts";

type Extra = NonNullable<CircuitLayout["extras"]>[string];

export interface Built {
  /** One of the two. */
  instance?: Instance;
  extra?: Extra;
  /** Of its model. */
  ports: Component["ports"];
  /** For a port of its cell, that of its model. */
  renamed: Map<string, string>;
}

const settingsSchema = designSchema.shape.instances.unwrap().valueType.shape.settings;

export function modelOf(
  design: Design,
  { component, settings }: NetlistModel,
  where: string[],
): Alternative & { form: Component } {
  const model = {
    component,
    ...(settings && { settings: validateOrThrow(settingsSchema, settings, [...where, "settings"]) }),
  };
  const inner = own(design.subcircuits, component);
  const form = inner ? subcircuitComponent(component, inner, design) : libraryComponentOf(design, model);
  if (form) return { ...model, form };
  const hint = suggest(component, [
    ...componentNames(),
    ...Object.keys({ ...design.subcircuits, ...design.layout_cells }),
    ...PARAMETRIC_CELLS.keys(),
  ]);
  return fail("unknown-component", `${where.join(".")}: there is no component ${quote(component)}.${hint}`);
}

/** A name such as "ring" is both. It means the cell if it has models, or a setting that only the cell takes. */
function namesCell(
  design: Design,
  { component, settings = {} }: NetlistInstance,
  hasModels: boolean,
): boolean {
  if (own(design.layout_cells, component)) return true;
  if (own(design.subcircuits, component)) return false;
  const [cell, model] = [PARAMETRIC_CELLS.get(component), findComponent(component)];
  if (!cell || !model) return cell !== undefined || component === "pad";
  const takes = ({ parameters }: { parameters: readonly { name: string }[] }, setting: string): boolean =>
    parameters.some(({ name }) => name === setting);
  return hasModels || Object.keys(settings).some((setting) => takes(cell, setting) && !takes(model, setting));
}

function assumedModel(
  design: Design,
  name: string,
  given: string,
  { ports }: Cell,
  problems: Problem[],
): NetlistModel {
  const definition = own(design.layout_cells, given);
  const kind = definition?.type === "parametric" ? definition.cell : definition ? "" : given;
  const optical = ports.filter((port) => port.kind === "optical");
  const inputs = optical.filter(({ angle }) => angle === 180).length;
  const isGuide = optical.length === 2 && kind !== "ring" && kind !== "mmi";
  const ideal = kind === "mmi" ? `mmi_${inputs}x${optical.length - inputs}` : kind;
  const tell = (words: string): number =>
    problems.push(
      warning(
        "assumed-model",
        `${quote(name)} has no model, so it is taken to be ${words}. Give it one in instance_models.`,
        { instance: [name] },
      ),
    );
  if (isGuide) {
    if (!PARAMETRIC_CELLS.has(kind)) tell("a waveguide");
    return { component: "waveguide", settings: wireSettings(design) };
  }
  if (["coupler", "y_splitter", "mmi_1x2", "mmi_2x2"].includes(ideal)) {
    tell(`an ideal ${ideal} that splits evenly`);
    return { component: ideal };
  }
  return {
    component: "placeholder",
    settings: { original: given, ports: optical.map((port) => port.name).join(", ") },
  };
}

/** The last model is the active one, and the others are kept as its alternatives. */
export function buildInstance(
  design: Design,
  pieces: Pieces,
  name: string,
  given: NetlistInstance,
  models: NetlistModel[],
  problems: Problem[],
): Built {
  const { component, settings, name: _, ...pose } = given;
  const where = ["instances", name];
  const figures = new Figures(new Scope(design.parameters), `Instance ${quote(name)}`);
  const cellSettings: CellSettings | undefined = namesCell(design, given, models.length > 0)
    ? validateOrThrow(cellSettingsSchema, settings ?? {}, [...where, "settings"])
    : undefined;
  const cell = cellSettings && pieces.extra(component, cellSettings, figures).cell;
  const drawn = { cell: component, ...(settings && { settings: cellSettings }), ...pose };
  if (cell && models.length === 0 && cell.ports.every(({ kind }) => kind === "electrical")) {
    return { extra: drawn, ports: [], renamed: new Map() };
  }
  const all = cell
    ? models.length > 0
      ? models
      : [assumedModel(design, name, component, cell, problems)]
    : [{ component, settings }, ...models];
  const alternatives = all.map((model) =>
    modelOf(design, model, models.includes(model) ? ["instance_models", name] : where),
  );
  const { form, ...active } = alternatives.pop()!;
  const instance: Instance = { ...active, layout: cell ? drawn : pose };
  if (alternatives.length > 0) instance.alternatives = alternatives.map(({ form: _form, ...model }) => model);
  const isGrating = component === "grating" && active.component === "grating_coupler";
  const paired = (all.at(-1) as NetlistModel).ports ?? (isGrating ? { P1: "P0" } : undefined);
  if (paired) instance.layout!.ports = paired;
  const names = cell ? pairPorts(form.ports, cell, paired, figures) : {};
  return {
    instance,
    ports: form.ports,
    renamed: new Map(Object.entries(names).map(([port, ofCell]) => [ofCell, port])),
  };
}
