import "@fontsource-variable/inter/wght.css";
import "@xyflow/react/dist/style.css";
import "./styles/base.css";
import "./styles/controls.css";
import "./styles/shell.css";
import "./styles/canvas.css";
import "./styles/results.css";
import { createRoot } from "react-dom/client";
import { APP_ACTIONS } from "./actions/app-actions.tsx";
import { CIRCUIT_ACTIONS } from "./actions/circuit-actions.ts";
import { onClipboardEvent } from "./actions/clipboard.ts";
import { EDIT_ACTIONS } from "./actions/edit-actions.ts";
import { onKeyDown } from "./actions/keys.ts";
import { FEATURES, type Feature } from "./extensions.ts";
import { App } from "./shell/app.tsx";
import { usePreferences } from "./state/preferences.ts";
import { openAtStart } from "./storage/documents.ts";
import { keepForOffline } from "./storage/offline.ts";

const features = import.meta.glob<Feature>("./features/*/feature.{ts,tsx}", {
  eager: true,
  import: "feature",
});
FEATURES.push(
  { actions: [...APP_ACTIONS, ...EDIT_ACTIONS, ...CIRCUIT_ACTIONS] },
  ...Object.values(features).sort((a, b) => (a.order ?? 100) - (b.order ?? 100)),
);

const applyTheme = (): void =>
  void (document.documentElement.dataset.theme = usePreferences.getState().dark ? "dark" : "light");
applyTheme();
usePreferences.subscribe(applyTheme);

window.addEventListener("keydown", onKeyDown, { capture: true });
for (const type of ["copy", "cut", "paste"] as const) document.addEventListener(type, onClipboardEvent);

createRoot(document.getElementById("root")!).render(<App />);
void openAtStart().then(() => {
  // Fetching every file waits until the first plot has had the network to itself.
  if (import.meta.env.PROD) setTimeout(() => void keepForOffline(), 2000);
});
