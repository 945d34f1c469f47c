// All of the editor but the canvas. It is fetched once the canvas shows, so features cost the first view nothing.
import { APP_ACTIONS, workspaceActions } from "../actions/app-actions.tsx";
import { CIRCUIT_ACTIONS } from "../actions/circuit-actions.ts";
import { onClipboardEvent } from "../actions/clipboard.ts";
import { EDIT_ACTIONS } from "../actions/edit-actions.ts";
import { onKeyDown } from "../actions/keys.ts";
import { FEATURES, type Feature } from "../extensions.ts";
import { watchFocus } from "../ui/focus.ts";

export { ContextMenu } from "../actions/action-menu.tsx";
export { editOrEnter } from "../actions/circuit-actions.ts";
export { Inspector } from "../inspector/inspector.tsx";
export { Palette } from "../palette/palette.tsx";
export { quickAdd } from "../palette/quick-add.tsx";
export { Results } from "../results/results.tsx";
export { Sliders } from "../sliders/sliders.tsx";
export { SaveFailure, Toolbar } from "./top-bar.tsx";

const features = import.meta.glob<Feature>("../features/*/feature.{ts,tsx}", {
  eager: true,
  import: "feature",
});
FEATURES.push(
  { actions: [...APP_ACTIONS, ...EDIT_ACTIONS, ...CIRCUIT_ACTIONS] },
  ...Object.values(features).sort((a, b) => (a.order ?? 100) - (b.order ?? 100)),
);
FEATURES.unshift({ actions: workspaceActions() });

watchFocus();
window.addEventListener("keydown", onKeyDown, { capture: true });
for (const type of ["copy", "cut", "paste"] as const) document.addEventListener(type, onClipboardEvent);
