import { Command } from "cmdk";
import { type ReactElement, useState } from "react";
import { MENUS } from "../actions/action-menu.tsx";
import { applies, belongsHere, describeKeys } from "../actions/keys.ts";
import { type MenuName, type Tips, allActions, allWorkspaces } from "../extensions.ts";
import { attempt, closeDialog } from "../state/messages.ts";
import { editorState } from "../state/store.ts";
import { Dialog } from "../ui/dialog.tsx";
import { bestMatches } from "../ui/search.tsx";

export function CommandPalette(): ReactElement {
  const [query, setQuery] = useState("");
  const actions = bestMatches(
    allActions().filter((action) => !action.keysOnly && applies(action, editorState())),
    query,
    ({ label, menu, keywords = "" }) => [label, keywords, menu],
  );
  return (
    <Dialog bare title="Find a command">
      <Command className="command" label="Command" shouldFilter={false}>
        <Command.Input placeholder="Find a command…" value={query} onValueChange={setQuery} />
        <Command.List>
          <Command.Empty>No command matches.</Command.Empty>
          {actions.map(({ label, keys, icon: Icon, run }) => (
            <Command.Item
              key={label}
              value={label}

              onSelect={() => {
                closeDialog();
                attempt(run);
              }}
            >
              <span className="menu-icon">{Icon && <Icon size={14} aria-hidden />}</span>
              <span className="menu-text">{label}</span>
              {keys && <kbd>{describeKeys(keys[0])}</kbd>}
            </Command.Item>
          ))}
        </Command.List>
      </Command>
    </Dialog>
  );
}

const SCHEMATIC_TIPS: Tips = [
  ["Wire", ["drag port to port"]],
  ["Add a part on a wire", ["drag port to canvas"]],
  ["Make a port external", ["double-click it"]],
  ["Select several", ["drag", "Shift+click"]],
  ["Duplicate", ["Alt+drag"]],
  ["Pan", ["scroll", "Space+drag"]],
  ["Zoom", ["Ctrl+scroll"]],
];

const MOUSE_TIPS: Tips = [["Zoom a plot, and back", ["drag", "double-click"]]];

const FIELD_TIPS: Tips = [
  ["A unit", ["1550 nm", "3 dB/cm"]],
  ["An expression", ["2*pi*radius"]],
  ["A complex value", ["2.44+1e-5j"]],
  ["One value for each mode", ["[2.44, 1.78]"]],
  ["A table over µm", ["{1.5: 2.5, 1.6: 2.4}"]],
  ["Step the last digit", ["↑", "↓"]],
];

const SLIDER_TIPS: Tips = [
  ["Step", ["←", "→"]],
  ["Finer or coarser", ["+", "-"]],
];

function keysOf(menu: MenuName): Tips {
  const byLabel = new Map<string, string[]>();
  for (const action of allActions()) {
    const { label, keys } = action;
    if (keys && action.menu === menu && belongsHere(action, editorState()))
      byLabel.set(label, [...(byLabel.get(label) ?? []), ...keys.map(describeKeys)]);
  }
  return Array.from(byLabel, ([label, keys]) => {
    const distinct = [...new Set(keys)];
    return [
      label,
      distinct.length === 4 && keys[0].endsWith("←") ? [keys[0].replace("←", "arrows")] : distinct,
    ];
  });
}

export function Shortcuts(): ReactElement {
  const workspace = allWorkspaces().find(({ id }) => id === editorState().workspace);
  const listings = Object.entries({
    Mouse: [...(workspace ? (workspace.tips ?? []) : SCHEMATIC_TIPS), ...MOUSE_TIPS],
    "In a field": FIELD_TIPS,
    "On a slider": SLIDER_TIPS,
    ...Object.fromEntries(MENUS.map((menu) => [menu, keysOf(menu)])),
  }).filter(([, listing]) => listing.length > 0);
  return (
    <Dialog title={`Shortcuts and tips: ${workspace?.title ?? "Schematic"}`} size="large">
      <div className="shortcuts" tabIndex={0}>
        {listings.map(([title, listing]) => (
          <section key={title}>
            <h3>{title}</h3>
            {listing.map(([what, how]) => (
              <p key={what}>
                <span>{what}</span>
                {how.map((keys) => (
                  <kbd key={keys}>{keys}</kbd>
                ))}
              </p>
            ))}
          </section>
        ))}
      </div>
    </Dialog>
  );
}
