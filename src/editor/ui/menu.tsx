import { Check, type LucideIcon } from "lucide-react";
import { DropdownMenu } from "radix-ui";
import type { ReactElement, ReactNode } from "react";
import { attempt } from "../state/messages.ts";

interface MenuProps {
  /** A button. */
  trigger: ReactElement;
  align?: "start" | "end";
  open?: boolean;
  onOpenChange?: (open: boolean) => void;
  children: ReactNode;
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
          // What the item did may have moved the focus on purpose.
          onCloseAutoFocus={(event) => document.activeElement !== document.body && event.preventDefault()}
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
