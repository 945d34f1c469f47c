import { vi } from "vitest";
import { Arguments, type Command } from "../command.ts";

/** Runs a command in this process, and gives what it printed. */
export async function outputOf(
  command: Command,
  ...words: string[]
): Promise<{ stdout: string; stderr: string }> {
  const printed = { stdout: "", stderr: "" };
  const spies = (["stdout", "stderr"] as const).map((stream) =>
    vi.spyOn(process[stream], "write").mockImplementation((piece, done?: unknown) => {
      printed[stream] += String(piece);
      if (typeof done === "function") done();
      return true;
    }),
  );
  try {
    await command.run(new Arguments(command, words));
  } finally {
    for (const spy of spies) spy.mockRestore();
  }
  return printed;
}
