import type { Box } from "../model.ts";
import { boxesMeet } from "../transform.ts";
import type { Obstacle } from "./obstacles.ts";

/** In µm. */
const TILE = 64;
/** What covers more tiles than this is not filed under them. */
const MOST_TILES = 256;

function tilesOf({ left, bottom, right, top }: Box): number[] | undefined {
  const [i0, j0, i1, j1] = [left, bottom, right, top].map((edge) => Math.floor(edge / TILE));
  if ((i1 - i0 + 1) * (j1 - j0 + 1) > MOST_TILES) return undefined;
  const tiles = [];
  for (let i = i0; i <= i1; i++) for (let j = j0; j <= j1; j++) tiles.push(i * 32_749 + j);
  return tiles;
}

/** Finds the obstacles near a box without reading them all. */
export class ObstacleMap {
  private readonly all = new Set<Obstacle>();
  private readonly large = new Set<Obstacle>();
  private readonly tiles = new Map<number, Set<Obstacle>>();

  private holdersOf({ box }: Obstacle): Set<Obstacle>[] {
    const holders = tilesOf(box)?.map(
      (tile) => this.tiles.get(tile) ?? this.tiles.set(tile, new Set()).get(tile)!,
    );
    return [this.all, ...(holders ?? [this.large])];
  }

  add(obstacle: Obstacle): void {
    for (const holder of this.holdersOf(obstacle)) holder.add(obstacle);
  }

  delete(obstacle: Obstacle): void {
    for (const holder of this.holdersOf(obstacle)) holder.delete(obstacle);
  }

  near(box: Box): Obstacle[] {
    const holders = tilesOf(box)?.map((tile) => this.tiles.get(tile) ?? []);
    const found = new Set<Obstacle>();
    for (const holder of holders ? [this.large, ...holders] : [this.all]) {
      for (const obstacle of holder) if (boxesMeet(box, obstacle.box)) found.add(obstacle);
    }
    return [...found];
  }
}
