import type { ReactNode } from "react";
import { create } from "zustand";
import { messageOf } from "../../design/problem.ts";

interface Toast {
  id: number;
  message: string;
  tone: "info" | "warning" | "error";
  action?: { label: string; run: () => void };
}

export const useMessages = create<{ toasts: Toast[]; dialog: ReactNode }>(() => ({
  toasts: [],
  dialog: null,
}));

const INFO_MS = 4500;
const TOASTS_SHOWN = 3;
let lastId = 0;

export const dismissToast = (id: number): void =>
  useMessages.setState(({ toasts }) => ({ toasts: toasts.filter((shown) => shown.id !== id) }));

/** Shows a short message. Warnings and errors stay until they are dismissed. */
export function toast(message: string, tone: Toast["tone"] = "info", action?: Toast["action"]): number {
  const id = ++lastId;
  useMessages.setState(({ toasts }) => ({
    toasts: [...toasts.filter((shown) => shown.message !== message), { id, message, tone, action }].slice(
      -TOASTS_SHOWN,
    ),
  }));
  if (tone === "info") setTimeout(() => dismissToast(id), action ? 2 * INFO_MS : INFO_MS);
  return id;
}

/** Runs something that the user asked for, and shows its failure, if any, as a message. */
export function attempt(work: () => unknown): void {
  const report = (caught: unknown): void => void toast(messageOf(caught), "error");
  try {
    Promise.resolve(work()).catch(report);
  } catch (caught) {
    report(caught);
  }
}

/** Shows a `<Dialog>`, in place of any that is open. */
export const showDialog = (dialog: ReactNode): void => useMessages.setState({ dialog });
export const closeDialog = (): void => showDialog(null);
