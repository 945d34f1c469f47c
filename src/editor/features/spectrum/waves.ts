import { useShallow } from "zustand/react/shallow";
import { useEditor } from "../../state/store.ts";
import { useLive } from "./live.ts";

export const withoutModeZero = (wave: string): string => wave.replace(/@0$/, "");

/** The waves that can be launched and measured, for a form. Until the circuit is solved they are its ports. */
export function useWaves(): { inputs: string[]; outputs: string[] } {
  const ports = Object.keys(useEditor(({ design }) => design.ports));
  const inputs = useLive(useShallow(({ drawn }) => drawn?.drawing.inputs ?? ports));
  const outputs = useLive(useShallow(({ drawn }) => drawn?.drawing.outputs.map(({ wave }) => wave) ?? ports));
  return { inputs: inputs.map(withoutModeZero), outputs: outputs.map(withoutModeZero) };
}
