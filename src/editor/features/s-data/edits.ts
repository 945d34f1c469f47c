import type { StoredSData } from "../../../design/data-schema.ts";
import { own, portReference } from "../../../design/names.ts";
import type { Design } from "../../../design/schema.ts";
import { awaitedBy, awaits, originalOf } from "../../../formats/netlist/awaited.ts";
import {
  type WaveMap,
  applyWaveMap,
  keepingMode,
  modeOfPolarisation,
  plainMap,
  portsAfter,
} from "../../../formats/s-data/wave-map.ts";
import { checkNewName, renameKey, snapshot } from "../../edits/records.ts";
import { allCircuits, mapPortReferences } from "../../edits/references.ts";
import {
  type Model,
  type ModelChange,
  type PartAddress,
  type PortMap,
  activateModels,
  allParts,
  chained,
  componentOfModel,
  guessPortMap,
  inverted,
  movePorts,
  pairSurely,
  partAt,
  portMapTo,
  portsLeftOut,
  portsOfPart,
  setAlternatives,
} from "../models/edits.ts";
import { adoptData, dataModel } from "./parts.ts";

const usesData = ({ component, settings }: Model, name: string): boolean =>
  component === "s_data" && settings?.data === name;

/** The parts whose active model is this data. */
export const usersOf = (design: Design, name: string): PartAddress[] =>
  allParts(design).filter((part) => usesData(partAt(design, part), name));

/** Pinned curves are circuits too, and take their data from the design. */
const pinnedCircuits = ({ pins }: Design): ReturnType<typeof allCircuits>[number][1][] =>
  Object.values(pins ?? {}).flatMap((pin) => [pin, ...Object.values(pin.subcircuits ?? {})]);

export function renameData(design: Design, from: string, to: string): void {
  checkNewName(to, design.data);
  for (const { instances } of [
    ...allCircuits(design).map(([, circuit]) => circuit),
    ...pinnedCircuits(design),
  ]) {
    for (const instance of Object.values(instances)) {
      for (const model of [instance, ...(instance.alternatives ?? [])])
        if (usesData(model, from)) model.settings!.data = to;
    }
  }
  design.data = renameKey(design.data!, from, to);
}

/** Parts that use the data become placeholders, which keep their wires. */
export function removeData(design: Design, name: string): void {
  const ports = design.data![name].ports.map((port) => port.name).join(", ");
  for (const part of allParts(design)) {
    const instance = partAt(design, part);
    if (instance.alternatives)
      setAlternatives(
        instance,
        instance.alternatives.filter((other) => !usesData(other, name)),
      );
    if (usesData(instance, name))
      Object.assign(instance, { component: "placeholder", settings: { original: name, ports } });
  }
  delete design.data![name];
  if (Object.keys(design.data!).length === 0) delete design.data;
}

/** Applies a map to data that the design has. Wires and port maps follow their ports. */
export function remapData(design: Design, name: string, map: WaveMap): void {
  const before = snapshot(design);
  const moves: PortMap = Object.fromEntries(portsAfter(map));
  const users = usersOf(before, name);
  for (const circuit of new Set(users.map((part) => part.circuit))) {
    const here = users.filter((part) => part.circuit === circuit);
    movePorts(design, circuit, new Map(here.map((part) => [part.name, moves])));
  }
  for (const part of allParts(before)) {
    const old = partAt(before, part);
    old.alternatives?.forEach((other, i) => {
      if (!usesData(old, name) && !usesData(other, name)) return;
      const ports = portMapTo(before, part, other);
      const from = usesData(old, name) ? chained(inverted(moves), ports) : ports;
      partAt(design, part).alternatives![i].ports = usesData(other, name) ? chained(from, moves) : from;
    });
  }
  for (const circuit of pinnedCircuits(design)) {
    mapPortReferences(circuit, (instance, port) => {
      const model = own(circuit.instances, instance);
      const after = model && usesData(model, name) ? own(moves, port) : port;
      return after === undefined ? undefined : portReference(instance, after);
    });
  }
  design.data![name] = applyWaveMap(before.data![name], map);
}

/** The ports of a part with this data, where its symbol has them. */
export const portsOfData = (design: Design, data: StoredSData): ReturnType<typeof portsOfPart> =>
  componentOfModel({ ...design, data: { data } }, dataModel("data")).ports;

/** The data with the one polarisation that an imported circuit carries. */
function forPolarisation(data: StoredSData, polarisation: string | undefined): StoredSData {
  if (polarisation === undefined || data.ports.every(({ modes }) => modes === 1)) return data;
  return applyWaveMap(
    data,
    keepingMode(plainMap(data), modeOfPolarisation(data.mode_labels ?? [], polarisation)),
  );
}

export const placeholderFor = (design: Design, file: string): PartAddress | undefined =>
  allParts(design).find((part) => awaits(partAt(design, part), part.name, file));

/** Gives a file's data to every part with a placeholder that waits for it and whose ports leave no doubt. Returns those parts. */
export function fillPlaceholders(
  design: Design,
  file: string,
  name: string,
  whole: StoredSData,
): PartAddress[] {
  const before = snapshot(design);
  const keys = new Map<string | undefined, string>();
  const changes = allParts(before).flatMap((part): ModelChange[] => {
    const instance = partAt(before, part);
    const models = [instance, ...(instance.alternatives ?? [])];
    const index = models.findIndex((model) => awaits(model, part.name, file));
    if (index < 0) return [];
    const awaited = index > 0 ? instance.alternatives![index - 1] : undefined;
    const [from, to] = [componentOfModel(before, models[index]).ports, portsOfData(before, whole)];
    if (!pairSurely(from, to)) return [];
    const toData = guessPortMap(from, to);
    const ports = awaited ? chained(portMapTo(before, part, awaited), toData) : toData;
    if (portsLeftOut(before, part, ports).length > 0) return [];
    const polarisation = awaitedBy(models[index])?.polarisation;
    if (!keys.has(polarisation))
      keys.set(
        polarisation,
        adoptData(design, originalOf(models[index]) || name, forPolarisation(whole, polarisation)),
      );
    const model = dataModel(keys.get(polarisation)!);
    return [{ part, model, ports, ...(awaited ? { replaces: index - 1 } : { dropsActive: true }) }];
  });
  activateModels(design, changes);
  return changes.map(({ part }) => part);
}
