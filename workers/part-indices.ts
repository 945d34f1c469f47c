import { expose } from "comlink";
import { buildWithSolves } from "../src/device/indices/solves.ts";
import "../src/editor/engine/transfer-errors.ts";
import {
  type PartIndices,
  type PartRequest,
  indicesOfPart,
} from "../src/editor/features/device/part-indices.ts";
import "./solve-store.ts";

const api = {
  indices: (request: PartRequest): Promise<PartIndices> =>
    buildWithSolves(
      () => indicesOfPart(request),
      () => undefined,
    ),
};

export type PartIndicesApi = typeof api;
expose(api);
