import { Command } from "cmdk";
import type { ReactElement } from "react";
import { MENUS } from "../actions/action-menu.tsx";
import { applies, describeKeys } from "../actions/keys.ts";
import { type MenuName, allActions } from "../extensions.ts";
import { attempt, closeDialog } from "../state/messages.ts";
import { editorState } from "../state/store.ts";
import { Dialog } from "../ui/dialog.tsx";

export function CommandPalette(): ReactElement {
  const actions = allActions().filter((action) => !action.keysOnly && applies(action, editorState()));
  return (
    <Dialog bare title="Find a command">
      <Command className="command" label="Command">
        <Command.Input placeholder="Find a command…" />
        <Command.List>
          <Command.Empty>No command matches.</Command.Empty>
          {actions.map(({ label, menu, keys, icon: Icon, run }) => (
            <Command.Item
              key={label}
              value={label}
              keywords={[menu]}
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

type Listing = [what: string, how: string[]][];

const TIPS: Readonly<Record<string, Listing>> = {
  Mouse: [
    ["Wire", ["drag port to port"]],
    ["Add a part on a wire", ["drag port to canvas"]],
    ["Make a port external", ["double-click it"]],
    ["Select several", ["drag", "Shift+click"]],
    ["Duplicate", ["Alt+drag"]],
    ["Pan", ["scroll", "Space+drag"]],
    ["Zoom", ["Ctrl+scroll"]],
    ["Zoom a plot, and back", ["drag", "double-click"]],
  ],
  "In a field": [
    ["A unit", ["1550 nm", "3 dB/cm"]],
    ["An expression", ["2*pi*radius"]],
    ["A complex value", ["2.44+1e-5j"]],
    ["One value for each mode", ["[2.44, 1.78]"]],
    ["A table over µm", ["{1.5: 2.5, 1.6: 2.4}"]],
    ["Step the last digit", ["↑", "↓"]],
  ],
};

function keysOf(menu: MenuName): Listing {
  const byLabel = new Map<string, string[]>();
  for (const { label, keys, menu: home } of allActions()) {
    if (keys && home === menu) byLabel.set(label, [...(byLabel.get(label) ?? []), ...keys.map(describeKeys)]);
  }
  return [...byLabel];
}

export function Shortcuts(): ReactElement {
  const listings = [...Object.entries(TIPS), ...MENUS.map((menu) => [menu, keysOf(menu)] as const)];
  return (
    <Dialog title="Shortcuts and tips" size="large">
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
