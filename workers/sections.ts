import { expose } from "comlink";
import "../src/editor/engine/transfer-errors.ts";
import { checkDevices } from "../src/editor/features/device/check.ts";

const api = { check: checkDevices };

export type SectionsApi = typeof api;
expose(api);
