/** All that a plot needs only once Plotly has been loaded. */
import bar from "plotly.js/lib/bar";
import Plotly from "plotly.js/lib/core";
import heatmap from "plotly.js/lib/heatmap";

Plotly.register([bar, heatmap]);

export { Plotly };
export { KeyPointer } from "./keyboard.ts";
export { LevelHandles } from "./level-handles.tsx";
export { describeReading } from "./reading.ts";
export { LineMover } from "./redraw.ts";
