import type { ReactElement } from "react";
import { ActionButton } from "../actions/action-button.tsx";
import { DELETE, REORIENT_ACTIONS } from "../actions/edit-actions.ts";

const [CLOCKWISE, , HORIZONTAL, VERTICAL] = REORIENT_ACTIONS;

export function PlacementTools(): ReactElement[] {
  return [CLOCKWISE, HORIZONTAL, VERTICAL, DELETE].map((action) => (
    <ActionButton key={action.label} action={action} />
  ));
}
