import "@fontsource-variable/inter/wght.css";
import "@xyflow/react/dist/style.css";
import "./styles/base.css";
import "./styles/controls.css";
import "./styles/overlays.css";
import "./styles/shell.css";
import "./styles/canvas.css";
import "./styles/results.css";
import { createRoot } from "react-dom/client";
import { App } from "./shell/app.tsx";
import { attempt } from "./state/messages.ts";
import { usePanels } from "./state/panels.ts";
import { usePreferences } from "./state/preferences.ts";
import { openAtStart } from "./storage/documents.ts";
import { keepForOffline } from "./storage/offline.ts";

const applyTheme = (): void =>
  void (document.documentElement.dataset.theme = usePreferences.getState().dark ? "dark" : "light");
applyTheme();
usePreferences.subscribe(applyTheme);

createRoot(document.getElementById("root")!).render(<App />);

attempt(async () => {
  await openAtStart();
  usePanels.setState({ ...(await import("./shell/panels.tsx")) });
  // Fetching every file waits until the first plot has had the network to itself.
  if (import.meta.env.PROD) setTimeout(() => void keepForOffline(), 2000);
});
