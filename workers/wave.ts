import { expose } from "comlink";
import type { Design } from "../src/design/schema.ts";
import "../src/editor/engine/transfer-errors.ts";
import { inspect } from "../src/editor/features/wave/inspect.ts";
import { propose } from "../src/editor/features/wave/propose.ts";
import { writeLayout } from "../src/formats/layout/files.ts";
import { designLibrary } from "../src/layout/resolve.ts";

const api = {
  inspect,
  propose,
  writeGds: (design: Design, cell: string): Uint8Array => writeLayout(designLibrary(design, [cell]), "gds"),
};

export type WaveApi = typeof api;
expose(api);
