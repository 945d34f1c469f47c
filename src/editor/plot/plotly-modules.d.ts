// Plotly has types only for its whole bundle.
declare module "plotly.js/lib/core" {
  export { default } from "plotly.js";
}
declare module "plotly.js/lib/*" {
  const trace: import("plotly.js").PlotlyModule;
  export default trace;
}
declare module "plotly.js/src/registry" {
  const registry: { call: (method: "_guiRelayout", plot: HTMLElement, changes: object) => Promise<unknown> };
  export default registry;
}
