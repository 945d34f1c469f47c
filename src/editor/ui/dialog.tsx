import { X } from "lucide-react";
import { Dialog as Radix } from "radix-ui";
import type { ReactElement, ReactNode } from "react";
import { closeDialog } from "../state/messages.ts";
import { IconButton } from "./button.tsx";
import { restoreFocus } from "./focus.ts";

interface DialogProps {
  title: string;
  size?: "small" | "medium" | "large";
  /** With no heading and no padding, for a search box. */
  bare?: boolean;
  /** Buttons at the foot. */
  footer?: ReactNode;
  children: ReactNode;
}

/** Give one to `showDialog`. */
export function Dialog({ title, size = "small", bare, footer, children }: DialogProps): ReactElement {
  return (
    <Radix.Root open onOpenChange={closeDialog}>
      <Radix.Portal>
        <Radix.Overlay className="dialog-overlay" />
        <Radix.Content
          className={`dialog ${size} ${bare ? "bare" : ""}`}
          aria-describedby={undefined}
          onCloseAutoFocus={restoreFocus}
          onInteractOutside={(event) =>
            (event.target as Element).closest(".toasts") && event.preventDefault()
          }
        >
          <Radix.Title className={bare ? "visually-hidden" : "dialog-title"}>{title}</Radix.Title>
          <div className="dialog-body">{children}</div>
          {footer && <footer>{footer}</footer>}
          {!bare && <IconButton icon={X} label="Close" className="dialog-close" onClick={closeDialog} />}
        </Radix.Content>
      </Radix.Portal>
    </Radix.Root>
  );
}
