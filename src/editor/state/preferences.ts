import { create } from "zustand";
import { recall, remember } from "../storage/web-storage.ts";

interface Preferences {
  dark: boolean;
  minimap: boolean;
  snap: boolean;
}

const stored = (key: keyof Preferences, fallback: boolean): boolean =>
  (recall("localStorage", `preference.${key}`) ?? String(fallback)) === "true";

const SYSTEM_IS_DARK = matchMedia("(prefers-color-scheme: dark)");
/** On a small canvas the minimap would cover much of what it shows. */
const IS_NARROW = matchMedia("(max-width: 1100px)");

export const usePreferences = create<Preferences>(() => ({
  dark: stored("dark", SYSTEM_IS_DARK.matches),
  minimap: stored("minimap", !IS_NARROW.matches),
  snap: stored("snap", true),
}));

SYSTEM_IS_DARK.addEventListener("change", ({ matches }) =>
  usePreferences.setState({ dark: stored("dark", matches) }),
);
IS_NARROW.addEventListener("change", ({ matches }) =>
  usePreferences.setState({ minimap: stored("minimap", !matches) }),
);

export function togglePreference(key: keyof Preferences): void {
  const value = !usePreferences.getState()[key];
  remember("localStorage", `preference.${key}`, String(value));
  usePreferences.setState({ [key]: value });
}
