import type { ReactNode } from "react";
import { closeDialog, showDialog, useMessages } from "../../state/messages.ts";

/** Resolves once no dialog is open, so that the next file can have its turn. */
export function dialogClosed(): Promise<void> {
  return new Promise((resolve) => {
    if (!useMessages.getState().dialog) return resolve();
    const stop = useMessages.subscribe(({ dialog }) => {
      if (dialog) return;
      stop();
      resolve();
    });
  });
}

/** Shows a dialog, which calls `answer` to close itself. Gives nothing if the user closes it otherwise. */
export async function ask<T>(dialogOf: (answer: (value: T) => void) => ReactNode): Promise<T | undefined> {
  let given: T | undefined;
  showDialog(
    dialogOf((value) => {
      given = value;
      closeDialog();
    }),
  );
  await dialogClosed();
  return given;
}
