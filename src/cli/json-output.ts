import { printable, writeOut } from "./terminal.ts";

const RUN_LENGTH = 4096;
const WRITE_LENGTH = 1 << 16;

const isContainer = (value: unknown): value is object => typeof value === "object" && value !== null;
const flat = (value: unknown): string => printable(JSON.stringify(value) ?? "null");

/** JSON in short pieces, as a large result is longer than any one string can be. Typed arrays become lists. */
export function* jsonPieces(value: unknown): Generator<string> {
  if (!isContainer(value)) yield flat(value);
  else if (Array.isArray(value) || ArrayBuffer.isView(value)) yield* listPieces(value as unknown[]);
  else {
    yield "{";
    const entries = Object.entries(value).filter(([, entry]) => entry !== undefined);
    for (const [i, [key, entry]] of entries.entries()) {
      yield `${i > 0 ? "," : ""}${flat(key)}:`;
      yield* jsonPieces(entry);
    }
    yield "}";
  }
}

function* listPieces(list: unknown[]): Generator<string> {
  yield "[";
  const nested = list.some(isContainer);
  for (let i = 0; i < list.length; i += nested ? 1 : RUN_LENGTH) {
    if (i > 0) yield ",";
    if (nested) yield* jsonPieces(list[i]);
    else yield flat(Array.from(list.slice(i, i + RUN_LENGTH))).slice(1, -1);
  }
  yield "]";
}

export async function printJson(value: unknown): Promise<void> {
  let pending = "";
  for (const piece of jsonPieces(value)) {
    pending += piece;
    if (pending.length < WRITE_LENGTH) continue;
    await writeOut(pending);
    pending = "";
  }
  await writeOut(`${pending}\n`);
}
