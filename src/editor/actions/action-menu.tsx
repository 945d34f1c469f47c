import { Fragment, type ReactElement } from "react";
import type { Point } from "../../schematic/geometry.ts";
import { type Action, type MenuName, allActions } from "../extensions.ts";
import { useEditor } from "../state/store.ts";
import { Button } from "../ui/button.tsx";
import { Menu, MenuItem, MenuSeparator } from "../ui/menu.tsx";
import { applies, belongsHere, describeKeys } from "./keys.ts";

function ActionItems({
  actions,
  onlyApplicable,
}: {
  actions: Action[];
  onlyApplicable?: boolean;
}): ReactElement[] {
  const state = useEditor();
  const shown = actions.filter(
    (action) => !action.keysOnly && (onlyApplicable ? applies : belongsHere)(action, state),
  );
  return [...new Set(shown.map(({ group }) => group))].map((group, i) => (
    <Fragment key={group}>
      {i > 0 && <MenuSeparator />}
      {shown
        .filter((action) => action.group === group)
        .map((action) => (
          <MenuItem
            key={action.label}
            icon={action.icon}
            keys={action.keys && describeKeys(action.keys[0])}
            checked={action.isOn?.(state)}
            disabled={!applies(action, state)}
            onSelect={action.run}
          >
            {action.label}
          </MenuItem>
        ))}
    </Fragment>
  ));
}

export const MENUS: readonly MenuName[] = ["File", "Edit", "Circuit", "View", "Help"];

export function ActionMenu({ name }: { name: MenuName }): ReactElement {
  return (
    <Menu
      trigger={
        <Button tone="quiet" className={`menu-${name}`}>
          {name}
        </Button>
      }
    >
      <ActionItems actions={allActions().filter(({ menu }) => menu === name)} />
    </Menu>
  );
}

export function ContextMenu({ at, onClose }: { at: Point; onClose: () => void }): ReactElement {
  return (
    <Menu open onOpenChange={onClose} trigger={<span style={{ position: "fixed", left: at.x, top: at.y }} />}>
      <ActionItems onlyApplicable actions={allActions().filter(({ inContextMenu }) => inContextMenu)} />
    </Menu>
  );
}
