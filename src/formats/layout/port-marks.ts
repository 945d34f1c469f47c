// The ways in which files mark ports: SiEPIC's pins, gdsfactory's metadata, and our own properties.
import { z } from "zod";
import { freeName } from "../../design/names.ts";
import {
  type Cell,
  type Label,
  type LayerKey,
  type Port,
  type Wire,
  byName,
  layerKey,
} from "../../layout/model.ts";
import { DEGREE, direction, normalAngle } from "../../layout/transform.ts";
import { wiresOf } from "../../layout/wire.ts";

export const PIN_LAYER = "1/10";
/** Early SiEPIC layouts have their pins here, pointing either way. */
export const EARLY_PIN_LAYER = "69/0";
/** A component's outline, and the texts that name its model. */
export const DEVICE_LAYER = "68/0";

/** In µm. A longer path is something else that shares the layer. */
const LONGEST_PIN = 2;
const MOST_PINS = 2000;

function withOwnNames(ports: Port[]): Port[] {
  const taken = new Set<string>();
  for (const port of ports) taken.add((port.name = freeName(port.name, (name) => taken.has(name))));
  return ports.sort(byName);
}

function pinOf({ points, width }: Wire, labels: Label[]): Port[] {
  const [x0, y0, x1, y1] = [points[0], points[1], points[2], points[3]];
  const length = Math.hypot(x1 - x0, y1 - y0);
  if (points.length !== 4 || length === 0 || length > LONGEST_PIN || width === 0) return [];
  const [x, y] = [x0 + x1, y0 + y1].map((sum) => Number((sum / 2).toPrecision(14)));
  let [name, nearest] = ["pin1", Math.hypot(length, width) / 2 + 1e-3];
  for (const label of labels) {
    const distance = Math.hypot(label.x - x, label.y - y);
    if (distance < nearest && label.text.trim()) [name, nearest] = [label.text.trim(), distance];
  }
  return [{ name, x, y, angle: normalAngle(Math.atan2(y1 - y0, x1 - x0) / DEGREE), width, kind: "optical" }];
}

/** A pin is a short path across the port that points outward, with its name as a text on it. */
export function pinsOf(cell: Cell): Port[] {
  for (const layer of [PIN_LAYER, EARLY_PIN_LAYER]) {
    const shapes = cell.layers.get(layer);
    if (!shapes || shapes.wires.length > MOST_PINS || shapes.labels.length > 2 * MOST_PINS) continue;
    const pins = wiresOf(shapes).flatMap((wire) => pinOf(wire, shapes.labels));
    if (pins.length === 0) continue;
    if (layer === PIN_LAYER) return withOwnNames(pins);
    const { left, bottom, right, top } = cell.layers.get(DEVICE_LAYER)?.box ?? cell.box!;
    for (const pin of pins) {
      const [cos, sin] = direction(pin.angle);
      const outward = cos * (2 * pin.x - left - right) + sin * (2 * pin.y - bottom - top);
      if (outward < 0) pin.angle = normalAngle(pin.angle + 180);
    }
    return withOwnNames(pins);
  }
  return [];
}

export const PORT_NOTE = "etalon_port ";

const noted = z.tuple([
  z.string().min(1),
  z.number(),
  z.number(),
  z.number(),
  z.number().positive(),
  z.enum(["optical", "electrical"]),
  z.string().regex(/^(\d+\/\d+)?$/),
  z.string(),
]);

/** The text of a property that holds a port. Other programs show nothing for it. */
export function portNote(
  { name, x, y, angle, width, kind, layer = "", spec = "" }: Port,
  steps: number,
): string {
  const snap = (value: number): number => Math.round(value * steps) / steps;
  const fields = [
    name,
    snap(x),
    snap(y),
    Number(angle.toFixed(9)),
    Number(width.toFixed(9)),
    kind,
    layer,
    spec,
  ];
  const escape = (character: string): string => `\\u${character.charCodeAt(0).toString(16).padStart(4, "0")}`;
  return PORT_NOTE + JSON.stringify(fields).replace(/[^ -~]/g, escape);
}

export function notedPorts(notes: string[] = []): Port[] {
  return withOwnNames(
    notes.slice(0, MOST_PINS).flatMap((text): Port[] => {
      try {
        const [name, x, y, angle, width, kind, layer, spec] = noted.parse(
          JSON.parse(text.slice(PORT_NOTE.length)),
        );
        return [
          {
            name,
            x,
            y,
            angle: normalAngle(angle),
            width,
            kind,
            ...(layer && { layer }),
            ...(spec && { spec }),
          },
        ];
      } catch {
        return [];
      }
    }),
  );
}

/** The entries META('kfactory:KIND:KEY')={'field'=>value, …}, by key. An early format has one for each field. */
function entriesOf(texts: string[], kind: string): Map<string, string> {
  const entries = new Map<string, string>();
  for (const text of texts) {
    const [, found, key, field, value] =
      /^META\('kfactory:(\w+):([^:']*)(?::(\w+))?'[^=]{0,200}=(.*)$/s.exec(text) ?? [];
    if (found !== kind) continue;
    const fields = field ? `'${field}'=>${value}` : value.slice(1, -1).replace(/\{[^{}]*\}/g, "nil");
    entries.set(key, `${entries.get(key) ?? ""},${fields}`);
  }
  return entries;
}

const textIn = (entry: string, field: string): string | undefined =>
  new RegExp(`,'${field}'=>'([^']*)'`).exec(entry)?.[1];

function layerIn(entry = ""): LayerKey | undefined {
  const found = /\[layer:[^\]]{0,200}?(\d{1,9})\/(\d{1,9})\)?\]/.exec(entry);
  return found ? layerKey(Number(found[1]), Number(found[2])) : undefined;
}

/** Reads the ports that gdsfactory keeps among a cell's context, given that of the whole library. */
export function kfactoryPorts(library: string[] = [], steps: number): (context?: string[]) => Port[] {
  const [sections, enclosures] = [entriesOf(library, "cross_section"), entriesOf(library, "layer_enclosure")];
  const portOf = (entry: string): Port[] => {
    const [, type, turn, degrees, x, y] =
      /\[(trans|dcplxtrans):([rm])([-\d.e]+)(?: \*[\d.e]+)? ([-+\d.e]+),([-+\d.e]+)\]/.exec(entry) ?? [];
    const section = sections.get(textIn(entry, "cross_section") ?? "") ?? "";
    const [, mark, size] = /,'d?width'=>(#l|##|#)?([\d.]+)/.exec(entry + section) ?? [];
    const scale = type === "trans" ? steps : 1;
    const port: Port = {
      name: textIn(entry, "name") || "o1",
      x: Number(x) / scale,
      y: Number(y) / scale,
      // A mirror is named by its axis, and sends +x to twice that angle.
      angle: normalAngle(Number(degrees) * (turn === "m" ? 2 : 1)),
      width: Number(size) / (mark === "##" ? 1 : steps),
      kind: /^(electrical|dc|rf|pad)/i.test(textIn(entry, "port_type") ?? "") ? "electrical" : "optical",
      layer: layerIn(entry) ?? layerIn(enclosures.get(textIn(section, "layer_enclosure") ?? "")),
    };
    // Fibres over gratings, and points for placing, are no ends of guides.
    const isGuide = !/^(vertical|placement)/.test(textIn(entry, "port_type") ?? "");
    return isGuide && Number.isFinite(port.x + port.y + port.angle + port.width) && port.width > 0
      ? [port]
      : [];
  };
  return (context) =>
    context
      ? withOwnNames([...entriesOf(context, "ports").values()].slice(0, MOST_PINS).flatMap(portOf))
      : [];
}
