import { CHORD_ERROR } from "../boolean.ts";
import type { CellBuilder } from "../builder.ts";
import { type GuideProfiles, drawGuide } from "../guide.ts";
import type { Point } from "../model.ts";
import { DEGREE } from "../transform.ts";
import { type Heading, type Move, after, pathOfMoves, pointFrom, turn } from "./moves.ts";

/** Where the edges have corners. `reach` is how far the outermost edge is from the centre line. */
function stationsOf(start: Heading, moves: Move[], reach: number): Heading[] {
  const stations = [start];
  for (const move of moves) {
    const from = stations[stations.length - 1];
    if (move.kind === "turn") {
      const chords = Math.min(
        4096,
        Math.ceil(Math.abs(move.angle) * DEGREE * Math.sqrt((move.radius + reach) / (8 * CHORD_ERROR))),
      );
      for (let i = 1; i < chords; i++)
        stations.push(after(from, turn(move.radius, (move.angle * i) / chords)));
    }
    stations.push(after(from, move));
  }
  return stations;
}

/** Straights and arcs of one width, as most routes are, have edges that need no search for their chords. */
export function drawRoute(
  builder: CellBuilder,
  start: Heading,
  moves: Move[],
  widths: Point,
  { profiles }: GuideProfiles,
): void {
  const halves = profiles.map(({ width }) => (widths[0] + width - profiles[0].width) / 2);
  const reach = Math.max(...profiles.map(({ offset }, i) => Math.abs(offset) + halves[i]));
  const isPlain = moves.every(
    (move) => move.kind === "straight" || (move.kind === "turn" && move.radius > reach),
  );
  if (!isPlain || widths[0] !== widths[1] || Math.min(...halves) <= 0)
    return drawGuide(builder, pathOfMoves(start, moves, widths), { profiles });
  const stations = stationsOf(start, moves, reach);
  profiles.forEach(({ layer, offset }, i) => {
    const outline = new Float64Array(4 * stations.length);
    stations.forEach((station, k) => {
      outline.set(pointFrom(station, 0, offset - halves[i]), 2 * k);
      outline.set(pointFrom(station, 0, offset + halves[i]), outline.length - 2 * k - 2);
    });
    builder.polygon(layer, outline);
  });
}
