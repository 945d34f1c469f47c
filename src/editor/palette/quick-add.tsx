import { Command } from "cmdk";
import { type ReactElement, useState } from "react";
import type { Point } from "../../schematic/geometry.ts";
import type { WireEnd } from "../edits/wires.ts";
import { closeDialog, showDialog } from "../state/messages.ts";
import { Dialog } from "../ui/dialog.tsx";
import { SymbolIcon } from "../ui/symbol.tsx";
import { insertEntry, searchEntries, usePaletteEntries } from "./entries.ts";

function QuickAdd({ at, from }: { at: Point; from?: WireEnd }): ReactElement {
  const [query, setQuery] = useState("");
  const all = usePaletteEntries();
  return (
    <Dialog bare title="Add a component">
      <Command className="command" shouldFilter={false} label="Component to add">
        <Command.Input
          placeholder={from ? "End the wire with…" : "Add a component…"}
          value={query}
          onValueChange={setQuery}
        />
        <Command.List>
          <Command.Empty>No component matches.</Command.Empty>
          {searchEntries(all, query).map((entry) => (
            <Command.Item
              key={entry.id}
              value={entry.id}
              onSelect={() => {
                closeDialog();
                insertEntry(entry, at, from);
              }}
            >
              <SymbolIcon symbol={entry.symbol} />
              <span className="menu-text">
                {entry.title}
                <small>{entry.summary}</small>
              </span>
            </Command.Item>
          ))}
        </Command.List>
      </Command>
    </Dialog>
  );
}

/** Asks for a component by name, and puts it at a point, on the end of a wire if one is given. */
export const quickAdd = (at: Point, from?: WireEnd): void => showDialog(<QuickAdd at={at} from={from} />);
