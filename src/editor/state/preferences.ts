import { create } from "zustand";
import { recall, remember } from "../storage/web-storage.ts";

interface Preferences {
  dark: boolean;
  minimap: boolean;
  snap: boolean;
}

const stored = (key: keyof Preferences, fallback: boolean): boolean =>
  (recall("localStorage", `preference.${key}`) ?? String(fallback)) === "true";

export const usePreferences = create<Preferences>(() => ({
  dark: stored("dark", matchMedia("(prefers-color-scheme: dark)").matches),
  minimap: stored("minimap", true),
  snap: stored("snap", true),
}));

export function togglePreference(key: keyof Preferences): void {
  const value = !usePreferences.getState()[key];
  remember("localStorage", `preference.${key}`, String(value));
  usePreferences.setState({ [key]: value });
}
