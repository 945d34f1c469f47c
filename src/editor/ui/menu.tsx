import { Check, type LucideIcon } from "lucide-react";
import { DropdownMenu } from "radix-ui";
import type { ReactElement, ReactNode } from "react";
import { attempt } from "../state/messages.ts";
import { restoreFocus } from "./focus.ts";

interface MenuProps {
  /** A button. */
  trigger: ReactElement;
  align?: "start" | "end";
  open?: boolean;
  onOpenChange?: (open: boolean) => void;
  children: ReactNode;
}

/** The focus returns to the button, unless the item has moved the focus on purpose or has removed the button. */
function onClosed(event: Event): void {
  if (document.activeElement === document.body) queueMicrotask(restoreFocus);
  else event.preventDefault();
}

export function Menu({ trigger, align = "start", children, ...state }: MenuProps): ReactElement {
  return (
    <DropdownMenu.Root modal={false} {...state}>
      <DropdownMenu.Trigger asChild>{trigger}</DropdownMenu.Trigger>
      <DropdownMenu.Portal>
        <DropdownMenu.Content
          className="menu"
          align={align}
          sideOffset={4}
          collisionPadding={8}
          onCloseAutoFocus={onClosed}
        >
          {children}
        </DropdownMenu.Content>
      </DropdownMenu.Portal>
    </DropdownMenu.Root>
  );
}

interface MenuItemProps {
  icon?: LucideIcon;
  keys?: string;
  /** A second, quieter line. */
  detail?: string;
  disabled?: boolean;
  /** Makes it a switch. */
  checked?: boolean;
  onSelect: () => unknown;
  children: ReactNode;
}

export function MenuItem({
  icon,
  keys,
  detail,
  disabled,
  checked,
  onSelect,
  children,
}: MenuItemProps): ReactElement {
  const Icon = checked === undefined ? icon : checked && Check;
  const asSwitch = checked !== undefined && { role: "menuitemcheckbox", "aria-checked": checked };
  return (
    <DropdownMenu.Item
      {...asSwitch}
      className="menu-item"
      disabled={disabled}
      onSelect={() => attempt(onSelect)}
    >
      <span className="menu-icon">{Icon && <Icon size={14} aria-hidden />}</span>
      <span className="menu-text">
        {children}
        {detail && <small>{detail}</small>}
      </span>
      {keys && <kbd aria-hidden>{keys}</kbd>}
    </DropdownMenu.Item>
  );
}

export const MenuSeparator = (): ReactElement => <DropdownMenu.Separator className="menu-separator" />;
