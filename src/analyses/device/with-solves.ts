import { buildWithSolves } from "../../device/indices/solves.ts";
import type { RunContext } from "../types.ts";

/**
 * Runs `build`, which makes a network. The cross-sections that it needs are fetched from the store, or solved
 * with progress and a chance to cancel. Without this they are still solved, but in one blocking step.
 */
export const withSolves = <Result>(
  context: Pick<RunContext, "checkpoint">,
  build: () => Result,
): Promise<Result> =>
  buildWithSolves(build, (subject, done, pauses) =>
    // How long it takes is known only at the end.
    context.checkpoint(() => ({
      fraction: pauses / (pauses + 60),
      message: `Solving ${subject}${done > 0 ? `: ${done} done` : ""}`,
    })),
  );
