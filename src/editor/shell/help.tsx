import { Command } from "cmdk";
import type { ReactElement } from "react";
import { MENUS } from "../actions/action-menu.tsx";
import { applies, belongsHere, describeKeys } from "../actions/keys.ts";
import { type MenuName, type Tips, allActions, allWorkspaces } from "../extensions.ts";
import { attempt, closeDialog } from "../state/messages.ts";
import { editorState } from "../state/store.ts";
import { Dialog } from "../ui/dialog.tsx";

/** Every word must occur. Scattered letters would match nearly any command. */
function fit(label: string, query: string, keywords: string[] = []): number {
  const phrase = query.trim().toLowerCase();
  const hasAll = (text: string): boolean =>
    phrase.split(/\s+/).every((word) => text.toLowerCase().includes(word));
  if (label.toLowerCase().startsWith(phrase)) return 1;
  return hasAll(label) ? 0.6 : hasAll([label, ...keywords].join(" ")) ? 0.3 : 0;
}

export function CommandPalette(): ReactElement {
  const actions = allActions().filter((action) => !action.keysOnly && applies(action, editorState()));
  return (
    <Dialog bare title="Find a command">
      <Command className="command" label="Command" filter={fit}>
        <Command.Input placeholder="Find a command…" />
        <Command.List>
          <Command.Empty>No command matches.</Command.Empty>
          {actions.map(({ label, menu, keys, keywords = "", icon: Icon, run }) => (
            <Command.Item
              key={label}
              value={label}
              keywords={[menu, keywords]}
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
