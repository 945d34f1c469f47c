import { useMemo } from "react";
import { line } from "../../components/drawing.ts";
import { componentOf, subcircuitComponent } from "../../components/lookup.ts";
import { BUILT_IN } from "../../components/registry.ts";
import type { Component } from "../../components/types.ts";
import { own, portReference, splitPortReference } from "../../design/names.ts";
import type { Design } from "../../design/schema.ts";
import { EXTERNAL_PORT, type Point, placePort } from "../../schematic/geometry.ts";
import { reveal, useFocusRequest, view } from "../canvas/view.ts";
import { isUsed } from "../edits/group.ts";
import { addExternalPort, addNote, addPart, exposePort, initialSettings } from "../edits/parts.ts";
import { drawingOf } from "../edits/records.ts";
import { type WireEnd, connect, kindOf } from "../edits/wires.ts";
import { FEATURES, type PaletteEntry } from "../extensions.ts";
import { splitItemKey } from "../state/items.ts";
import { attempt } from "../state/messages.ts";
import { useSolvedDesign } from "../state/solved-design.ts";
import { circuitNamed, edit } from "../state/store.ts";
import { giveFocus } from "../ui/focus.ts";
import { bestMatches } from "../ui/search.tsx";

/** The entry that is being dragged out of the palette. */
export const dragged: { entry?: PaletteEntry } = {};

function entryOf(component: Component, category: string = component.category): PaletteEntry {
  const { name, title, summary, symbol, prefix, keywords = "" } = component;
  return {
    id: `${category}/${name}`,
    title,
    category,
    summary,
    symbol,
    keywords: `${name} ${keywords}`,
    insert: (design, circuit, at) =>
      addPart(design, circuit, { component: name, settings: initialSettings(design, component) }, prefix, at),
  };
}

const PORT: PaletteEntry = {
  id: "port",
  title: "External port",
  category: "Basics",
  summary: "Where light enters or leaves the circuit. The spectrum is measured between these.",
  keywords: "input output io pin terminal",
  symbol: EXTERNAL_PORT.symbol,
  insert: addExternalPort,
};

export const NOTE: PaletteEntry = {
  id: "note",
  title: "Note",
  category: "Basics",
  summary: "Text on the canvas.",
  keywords: "comment label annotation",
  symbol: { width: 60, height: 40, shapes: [line("M-20-15H20V7L12 15H-20zM-13-7H13M-13 0H13M-13 7H4")] },
  insert: addNote,
};

const LIBRARY = [
  PORT,
  NOTE,
  ...BUILT_IN.filter(({ hidden }) => !hidden).map((component) => entryOf(component)),
];

export function usePaletteEntries(): PaletteEntry[] {
  const design = useSolvedDesign();
  const subcircuits = useMemo(
    () =>
      Object.entries(design.subcircuits ?? {}).map(([name, circuit]) => ({
        ...entryOf({ ...subcircuitComponent(name, circuit, design), prefix: "sub" }, "Subcircuits"),
        remove: isUsed(design, name)
          ? undefined
          : () =>
              edit((draft) => {
                delete draft.subcircuits![name];
              }),
      })),
    [design],
  );
  // The features never change, so their hooks are always called in the same order.
  const more = FEATURES.flatMap(({ usePaletteEntries: entriesOfFeature }) => entriesOfFeature?.() ?? []);
  // What the user brought comes first, where it shows without scrolling.
  return [...subcircuits, ...more, ...LIBRARY];
}

export const searchEntries = (entries: PaletteEntry[], query: string): PaletteEntry[] =>
  bestMatches(entries, query, ({ title, keywords = "", summary }) => [title, keywords, summary]);

/** Wires a new part to the loose end of a wire, by its nearest port, and lines that port up with the drop. */
function joinNewPart(
  design: Design,
  circuitName: string | undefined,
  name: string,
  from: WireEnd,
  at: Point,
): void {
  const circuit = circuitNamed(design, circuitName);
  const { parts, ports } = drawingOf(circuit);
  const origin =
    "external" in from ? own(ports, from.external) : own(parts, splitPortReference(from.reference).instance);
  const placement = parts[name];
  const candidates = componentOf(design, circuit, name).ports.filter(
    ({ kind }) => "external" in from || kind === kindOf(design, circuit, from.reference),
  );
  const port =
    candidates.find(({ side }) => side === (origin && origin.x > at.x ? "right" : "left")) ??
    candidates.at(0);
  if (!port) return;
  const anchor = placePort(port, placement);
  Object.assign(placement, { x: placement.x + at.x - anchor.x, y: placement.y + at.y - anchor.y });
  connect(design, circuitName, from, { reference: portReference(name, port.name) });
}

export function insertEntry(entry: PaletteEntry, at: Point, from?: WireEnd): void {
  attempt(() => {
    edit((design, circuit) => {
      if (entry === PORT && from && "reference" in from)
        return [exposePort(design, circuit, from.reference, at)];
      const key = entry.insert(design, circuit, at);
      const { kind, name } = splitItemKey(key);
      if (from && kind === "part") joinNewPart(design, circuit, name, from, at);
      return [key];
    });
    // The keys then act on the new part, and do not go into a search box.
    giveFocus(view.element);
    if (entry === NOTE) useFocusRequest.setState({ field: "" });
    setTimeout(() => reveal(at));
  });
}
