export { type LayoutFormat, type LayoutReading, isLayoutFile, readLayout, writeLayout } from "./files.ts";
export { type Core, importLayout, planImport } from "./import.ts";
export { type OpenedLayout, circuitOfLayout, designOfLayout, openLayout, withCell } from "./open.ts";
