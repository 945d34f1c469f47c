import { X } from "lucide-react";
import { type DragEvent, Fragment, type KeyboardEvent, type ReactElement, memo, useState } from "react";
import { freeSpot } from "../canvas/view.ts";
import type { PaletteEntry } from "../extensions.ts";
import { IconButton } from "../ui/button.tsx";
import { Hint } from "../ui/layout.tsx";
import { SearchBox } from "../ui/search.tsx";
import { SymbolIcon } from "../ui/symbol.tsx";
import { dragged, insertEntry, searchEntries, usePaletteEntries } from "./entries.ts";

function startDragging(entry: PaletteEntry, { dataTransfer, currentTarget }: DragEvent): void {
  const icon = currentTarget.firstElementChild!;
  dragged.entry = entry;
  dataTransfer.effectAllowed = "copy";
  dataTransfer.setData("application/x-etalon-part", entry.id);
  dataTransfer.setDragImage(icon, icon.clientWidth / 2, icon.clientHeight / 2);
}

const stopDragging = (): void => (dragged.entry = undefined);

/** The tiles are one stop for Tab, and the arrow keys move among them. */
function stepThroughTiles(event: KeyboardEvent<HTMLElement>): void {
  const tiles = [...event.currentTarget.querySelectorAll<HTMLElement>(".tile")];
  const now = tiles.indexOf(event.target as HTMLElement);
  const { left } = (event.target as HTMLElement).getBoundingClientRect();
  const isInColumn = (tile: HTMLElement): boolean => Math.abs(tile.getBoundingClientRect().left - left) < 2;
  const moves: Partial<Record<string, () => HTMLElement | undefined>> =
    now < 0
      ? { ArrowDown: () => tiles[0] }
      : {
          ArrowLeft: () => tiles[now - 1],
          ArrowRight: () => tiles[now + 1],
          ArrowUp: () => tiles.slice(0, now).findLast(isInColumn),
          ArrowDown: () => tiles.slice(now + 1).find(isInColumn),
        };
  const move = moves[event.key];
  if (!move) return;
  event.preventDefault();
  move()?.focus();
}

const Tile = memo(function Tile({ entry, isFirst }: { entry: PaletteEntry; isFirst: boolean }): ReactElement {
  const insert = (): void => insertEntry(entry, freeSpot());
  // Firefox does not drag a <button>.
  return (
    <li>
      <div
        className="tile"
        role="button"
        aria-label={entry.title}
        tabIndex={isFirst ? 0 : -1}
        title={entry.summary}
        draggable
        onClick={insert}
        onKeyDown={(event) => (event.key === "Enter" || event.key === " ") && insert()}
        onDragStart={(event) => startDragging(entry, event)}
        onDragEnd={stopDragging}
      >
        <SymbolIcon symbol={entry.symbol} />
        <span>
          {entry.title.split(/(?<=_)/).map((piece, i) => (
            <Fragment key={i}>
              {i > 0 && <wbr />}
              {piece}
            </Fragment>
          ))}
        </span>
      </div>
      {entry.remove && (
        <IconButton icon={X} label={`Remove ${entry.title}`} className="tile-remove" onClick={entry.remove} />
      )}
    </li>
  );
});

export function Palette(): ReactElement {
  const [query, setQuery] = useState("");
  const all = usePaletteEntries();
  const entries = searchEntries(all, query);
  const groupOf = ({ category }: PaletteEntry): string => (query.trim() ? "Matches" : category);

  function insertFirst(): void {
    if (entries.length > 0) insertEntry(entries[0], freeSpot());
    setQuery("");
  }

  return (
    <aside className="palette" aria-label="Components" data-region onKeyDown={stepThroughTiles}>
      <SearchBox label="Search components" query={query} onChange={setQuery} onAccept={insertFirst} />
      <div className="scroll">
        {[...new Set(entries.map(groupOf))].map((group) => (
          <div key={group}>
            <h2>{group}</h2>
            <ul className="tiles">
              {entries
                .filter((entry) => groupOf(entry) === group)
                .map((entry) => (
                  <Tile key={entry.id} entry={entry} isFirst={entry === entries[0]} />
                ))}
            </ul>
          </div>
        ))}
        {entries.length === 0 && (
          <Hint>No component matches. To make one of a file of S parameters, drop it on the canvas.</Hint>
        )}
      </div>
    </aside>
  );
}
