// Imported on both sides of a worker, so that a DesignError keeps its problems on the way across.
import { type TransferHandler, transferHandlers } from "comlink";
import { DesignError, type Problem } from "../../design/problem.ts";

const plain = transferHandlers.get("throw") as TransferHandler<{ value: unknown }, unknown>;

const withProblems: TransferHandler<{ value: unknown }, { problems?: Problem[]; other?: unknown }> = {
  canHandle: (value) => plain.canHandle(value),
  serialize: (thrown) => [
    thrown.value instanceof DesignError
      ? { problems: thrown.value.problems }
      : { other: plain.serialize(thrown)[0] },
    [],
  ],
  deserialize({ problems, other }) {
    if (problems) throw new DesignError(problems);
    return plain.deserialize(other);
  },
};

transferHandlers.set("throw", withProblems as TransferHandler<unknown, unknown>);
