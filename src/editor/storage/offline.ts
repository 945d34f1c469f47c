import { attempt, toast } from "../state/messages.ts";
import { saveNow } from "./autosave.ts";

/** A page loads parts of itself later, and those of the old version go when the new one takes over. */
async function reloadSafely(): Promise<void> {
  if (await saveNow()) location.reload();
  else toast("Etalon was updated. Save your design to a file, then reload the page.", "warning");
}

function offerUpdate(worker: ServiceWorker): void {
  toast("A new version of Etalon is ready. Your design is kept.", "info", {
    label: "Update",
    run: () => worker.postMessage({ type: "SKIP_WAITING" }),
  });
}

/** Keeps the app's files in the browser. A new version waits until the user takes it, or closes every tab. */
export async function keepForOffline(): Promise<void> {
  // There is no service worker on plain http from another machine, or in some private windows.
  const registration = await navigator.serviceWorker?.register("./sw.js").catch(() => undefined);
  if (!registration) return;
  let controlled = navigator.serviceWorker.controller !== null;
  navigator.serviceWorker.addEventListener("controllerchange", () => {
    if (controlled) attempt(reloadSafely);
    controlled = true;
  });
  const watch = ({ installing }: ServiceWorkerRegistration): void =>
    installing?.addEventListener("statechange", () => {
      if (installing.state === "installed" && controlled) offerUpdate(installing);
    });
  watch(registration);
  registration.addEventListener("updatefound", () => watch(registration));
  if (registration.waiting && controlled) offerUpdate(registration.waiting);
}
