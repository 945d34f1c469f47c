import { lazy } from "react";
import { showDialog } from "../../state/messages.ts";

const MaterialsDialog = lazy(() => import("./dialog.tsx"));

/** With `onChoose`, the dialog has a button that hands over the material on show. */
export const showMaterials = (first?: string, onChoose?: (name: string) => void): void =>
  showDialog(<MaterialsDialog first={first} onChoose={onChoose} />);
