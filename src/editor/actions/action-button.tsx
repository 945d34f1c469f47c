import type { ComponentProps, ReactElement } from "react";
import type { Action } from "../extensions.ts";
import { attempt } from "../state/messages.ts";
import { useEditor } from "../state/store.ts";
import { Button, IconButton } from "../ui/button.tsx";
import { applies, describeKeys } from "./keys.ts";

interface ActionButtonProps extends Pick<ComponentProps<typeof Button>, "tone" | "className"> {
  action: Action;
  /** Without text the button shows only the action's icon. */
  text?: string;
}

export function ActionButton({ action, text, ...look }: ActionButtonProps): ReactElement {
  const disabled = useEditor((state) => !applies(action, state));
  const title = action.keys ? `${action.label} (${describeKeys(action.keys[0])})` : action.label;
  const common = { ...look, title, disabled, onClick: () => attempt(action.run) };
  return text === undefined ? (
    <IconButton {...common} icon={action.icon!} label={action.label} />
  ) : (
    <Button {...common} icon={action.icon}>
      {text}
    </Button>
  );
}
