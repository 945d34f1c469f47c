import { quote } from "../design/problem.ts";
import type { RawSettings } from "../design/schema.ts";
import { portNames } from "./common.ts";
import { halvedBlock } from "./drawing.ts";
import type { Component } from "./types.ts";

const placeholderFor = (raw: RawSettings): Component => ({
  name: "placeholder",
  title: "Placeholder",
  category: "Other",
  summary: "Keeps the wiring of an imported part that has no model yet. It absorbs all light.",
  equation: "S = 0",
  prefix: "part",
  caption: "original",
  hidden: true,
  parameters: [
    {
      name: "original",
      unit: "",
      kind: "text",
      default: "",
      help: "What the imported file calls this part.",
    },
    { name: "ports", unit: "", kind: "text", default: "", help: "Port names, with commas between." },
    {
      name: "details",
      unit: "",
      kind: "text",
      default: "",
      help: "The settings that the imported file gave it.",
    },
  ],
  ...halvedBlock(
    portNames(raw.ports).map((name) => ({ name, modes: "any" })),
    "?",
  ),
  model(settings, scatter) {
    const original = settings.text("original");
    const what = original ? `stands for ${quote(original)}, which has no model` : "has no model";
    scatter.warn("placeholder", `${what}, so it absorbs all light. Give it a model.`);
  },
});

export const placeholder: Component = { ...placeholderFor({}), variant: placeholderFor };
