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

export const usePreferences = create<Preferences>(() => ({
  dark: stored("dark", SYSTEM_IS_DARK.matches),
  minimap: stored("minimap", true),
  snap: stored("snap", true),
}));

SYSTEM_IS_DARK.addEventListener("change", ({ matches }) =>
  usePreferences.setState({ dark: stored("dark", matches) }),
);

export function togglePreference(key: keyof Preferences): void {
  const value = !usePreferences.getState()[key];
  remember("localStorage", `preference.${key}`, String(value));
  usePreferences.setState({ [key]: value });
}
