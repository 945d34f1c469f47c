import type { Shape, Side } from "../components/types.ts";
import type { CanvasNote, Circuit, Design, Placement } from "../design/schema.ts";
import { shortened } from "./caption.ts";
import { orientPort, orientedSize, placePort, symbolTransform } from "./geometry.ts";
import {
  type Box,
  LABEL_GAP,
  LINE_HEIGHT,
  type Node,
  boxAround,
  footprint,
  graphOf,
  labelSide,
  movedBox,
} from "./graph.ts";
import { junctionsOf } from "./junctions.ts";
import { layOut } from "./layout.ts";
import { NOTE_LINE_HEIGHT, NOTE_PADDING, noteBox, noteLines } from "./note.ts";
import { wirePath, wirePoints } from "./wire.ts";

const MARGIN = 24;
const COLOUR = {
  ink: "#1f2937",
  faint: "#6b7280",
  optical: "#2563eb",
  electrical: "#c2410c",
  body: "#eef2f9",
};

/** Attributes rather than a style sheet, which some drawing programs ignore. */
const STYLES: Record<Shape["style"], string> = {
  guide: `stroke="${COLOUR.optical}" stroke-width="2.5"`,
  line: `stroke="${COLOUR.ink}" stroke-width="1.2"`,
  body: `stroke="${COLOUR.faint}" stroke-width="1.2" fill="${COLOUR.body}"`,
  heater: `stroke="${COLOUR.electrical}" stroke-width="1.6"`,
  solid: `fill="${COLOUR.ink}"`,
  core: `fill="${COLOUR.optical}" fill-opacity="0.4" stroke="${COLOUR.optical}"`,
};

/** XML has no way to write control characters or half of a surrogate pair, so they are replaced. */
const escaped = (text: string): string =>
  text
    .replace(/[\p{Cc}\p{Cs}\uFFFE\uFFFF]/gu, " ")
    .replace(/[&<>"']/g, (character) => `&#${character.charCodeAt(0)};`);

const textAt = (x: number, y: number, text: string, anchor: string, colour: string): string =>
  `<text x="${x}" y="${y}" text-anchor="${anchor}" fill="${colour}">${escaped(text)}</text>`;

function labelSvg(node: Node, placement: Placement): string {
  const { width, height } = orientedSize(node.symbol, placement);
  const side = labelSide(node, placement);
  const lines = node.label.length;
  const isWalledIn = node.ports.some((port) => orientPort(port, placement).side === side);
  const beside = 4 - ((lines - 1) * LINE_HEIGHT) / 2;
  const starts: Record<Side, [x: number, y: number, anchor: string]> = {
    bottom: isWalledIn ? [2 * LABEL_GAP, height / 2 + 10, "start"] : [0, height / 2 + 10, "middle"],
    top: [0, -height / 2 - LABEL_GAP - (lines - 1) * LINE_HEIGHT, "middle"],
    left: [-width / 2 - LABEL_GAP, beside, "end"],
    right: [width / 2 + LABEL_GAP, beside, "start"],
  };
  const [x, y, anchor] = starts[side];
  return node.label
    .map((line, i) => textAt(x, y + i * LINE_HEIGHT, line, anchor, i ? COLOUR.faint : COLOUR.ink))
    .join("");
}

function nodeSvg(node: Node, placement: Placement): string {
  const { shapes, text } = node.symbol;
  const paths = shapes.map(({ d, style }) => `<path d="${escaped(d)}" ${STYLES[style]}/>`).join("");
  const transform = symbolTransform(placement);
  return [
    `<g transform="translate(${placement.x} ${placement.y})"><title>${escaped(node.name)}</title>`,
    transform ? `<g transform="${transform}">${paths}</g>` : paths,
    text ? textAt(0, 4, shortened(text, 12), "middle", COLOUR.ink) : "",
    labelSvg(node, placement),
    "</g>",
  ].join("");
}

const rectangle = ({ left, top, right, bottom }: Box, more: string): string =>
  `<rect x="${left}" y="${top}" width="${right - left}" height="${bottom - top}" ${more}/>`;

function noteSvg(note: CanvasNote): string {
  const [x, y] = [note.x + NOTE_PADDING, note.y + NOTE_PADDING + 12];
  const lines = noteLines(note).map((line, i) =>
    textAt(x, y + i * NOTE_LINE_HEIGHT, line, "start", COLOUR.ink),
  );
  return `<g font-size="12">${rectangle(noteBox(note), 'rx="6" fill="#fef9e7" stroke="#eadfb8"')}${lines.join("")}</g>`;
}

/** A circuit's drawing as a file of its own, on white. Parts that have no place yet are laid out. */
export function schematicSvg(design: Design, circuit: Circuit = design): string {
  const schematic = layOut(design, circuit);
  const { nodes, wires } = graphOf(design, circuit);
  const placementOf = ({ kind, name }: Node): Placement => schematic[kind][name];
  const notes = Object.values(schematic.notes);
  const anchors = wires.map((end) =>
    [end, end.other].map(({ node, port }) => placePort(port, placementOf(node))),
  );
  const drawn = boxAround([
    ...nodes.map((node) => movedBox(footprint(node, placementOf(node)), placementOf(node))),
    ...notes.map(noteBox),
    ...anchors
      .flatMap(([from, to]) => wirePoints(from, to))
      .map(({ x, y }) => ({ left: x, right: x, top: y, bottom: y })),
  ]);
  const [left, top] = [Math.floor(drawn.left - MARGIN), Math.floor(drawn.top - MARGIN)];
  const [width, height] = [Math.ceil(drawn.right + MARGIN) - left, Math.ceil(drawn.bottom + MARGIN) - top];
  const electrical = wires.map(({ port, other }) =>
    [port, other.port].some(({ kind }) => kind === "electrical"),
  );
  const wirePaths = anchors.map(([from, to], i) => {
    const colour = electrical[i] ? COLOUR.electrical : COLOUR.optical;
    return `<path d="${wirePath(from, to, electrical[i]).d}" stroke="${colour}" stroke-width="1.6"/>`;
  });
  const dots = junctionsOf(anchors.filter((_, i) => electrical[i]).map(([from, to]) => wirePoints(from, to)))
    .flat()
    .map(({ x, y }) => `<circle cx="${x}" cy="${y}" r="3" fill="${COLOUR.electrical}"/>`);
  return [
    `<svg xmlns="http://www.w3.org/2000/svg" width="${width}" height="${height}" viewBox="${left} ${top} ${width} ${height}" fill="none" stroke-linecap="round" stroke-linejoin="round" font-family="Inter, Helvetica, Arial, sans-serif" font-size="11">`,
    `<title>${escaped(design.name)}</title>`,
    rectangle({ left, top, right: left + width, bottom: top + height }, 'fill="#fff"'),
    ...notes.map(noteSvg),
    ...wirePaths,
    ...dots,
    ...nodes.map((node) => nodeSvg(node, placementOf(node))),
    "</svg>\n",
  ].join("\n");
}
