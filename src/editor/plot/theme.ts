import type { Config } from "plotly.js";
import { SERIES_COLOURS } from "./colours.ts";
import type { PlotLayout } from "./figure.ts";

export const PLOT_CONFIG = {
  displayModeBar: false,
  showSendToCloud: false,
  showTips: false,
  scrollZoom: true,
  doubleClick: "autosize",
} as Partial<Config>;

export const plotInk = (dark: boolean): { ink: string; faint: string; grid: string; paper: string } =>
  dark
    ? { ink: "#dde2ea", faint: "#98a2b3", grid: "#2a303b", paper: "#191d24" }
    : { ink: "#1d2533", faint: "#5d6879", grid: "#e9ecf1", paper: "#ffffff" };

/** The look that all plots share, under whatever the plot sets itself. */
export function themed(layout: PlotLayout, dark: boolean): PlotLayout {
  const { ink, faint, grid, paper } = plotInk(dark);
  const axis = {
    gridcolor: grid,
    linecolor: faint,
    tickcolor: faint,
    zeroline: false,
    showline: true,
    ticks: "outside",
    ticklen: 3,
    exponentformat: "power",
    minexponent: 5,
    spikethickness: 1,
    spikecolor: faint,
    title: { standoff: 8, font: { size: 12 } },
  };
  const template = {
    layout: {
      xaxis: axis,
      yaxis: axis,
      colorway: SERIES_COLOURS,
      font: { family: '"Inter Variable", Inter, system-ui, sans-serif', size: 11, color: ink },
      legend: { orientation: "h", x: 0, y: 1, yanchor: "bottom", bgcolor: "rgba(0,0,0,0)" },
      hoverlabel: { bgcolor: paper, bordercolor: grid, font: { color: ink, size: 11 }, namelength: 40 },
    },
    data: { scatter: [{ mode: "lines", line: { width: 1.6 } }] },
  };
  return {
    paper_bgcolor: paper,
    plot_bgcolor: paper,
    // With a thousands separator, Plotly writes 1554 beside 1,554.2.
    separators: ".",
    ...layout,
    margin: { l: 62, r: 18, t: 30, b: 42, ...layout.margin },
    template: template as PlotLayout["template"],
  };
}
