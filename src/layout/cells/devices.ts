import { LAYOUT_LIMITS } from "../../design/layout-schema.ts";
import { drawGuide } from "../guide.ts";
import { rectangle } from "../polygons.ts";
import { GUIDE_PARAMETERS, type Kit, type ParametricCell, bendShape, count, length } from "./kit.ts";

export const mmi: ParametricCell = {
  name: "mmi",
  help: "A multimode interference coupler. Ports are numbered upward, the inputs first",
  parameters: [
    count("inputs", 1, 64, "Ports on the left"),
    count("outputs", 2, 64, "Ports on the right"),
    length("length", 5.5, "Of the body"),
    length("body_width", 2.5, "Of the body"),
    length("separation", 1.25, "Between the centres of neighbouring ports"),
    length("taper_length", 10, "From each port to the body"),
    length("taper_width", 1, "Where a taper meets the body"),
    ...GUIDE_PARAMETERS,
  ],
  draw(kit) {
    const [inputs, outputs, separation] = [
      kit.number("inputs"),
      kit.number("outputs"),
      kit.number("separation"),
    ];
    const [lead, mouth] = [kit.number("taper_length"), kit.number("taper_width")];
    const body = kit.path({ x: lead, width: kit.number("body_width") }).straight(kit.number("length"));
    if ((Math.max(inputs, outputs) - 1) * separation + mouth > body.end.width + 1e-9) {
      kit.figures.fail("the tapers do not fit: widen the body, or bring the ports closer.", "body_width");
    }
    kit.guide(body);
    const height = (i: number, ports: number): number => (i - (ports - 1) / 2) * separation;
    for (let i = 0; i < inputs; i++) {
      kit.guide(kit.path({ y: height(i, inputs) }).straight(lead, { width: mouth }), `P${i}`);
    }
    for (let i = 0; i < outputs; i++) {
      const path = kit.path({ x: body.end.x, y: height(i, outputs), width: mouth });
      kit.guide(path.straight(lead, { width: kit.width }), undefined, `P${inputs + i}`);
    }
  },
};

/** Each gap and the tooth after it. */
function periodsOf(kit: Kit): [gap: number, tooth: number][] {
  const [period, fill] = [kit.number("period"), kit.number("fill_factor")];
  const [gaps, widths] = [kit.list("gaps"), kit.list("tooth_widths")];
  const teeth = kit.has("teeth") ? kit.number("teeth") : ((gaps ?? widths)?.length ?? kit.number("teeth"));
  for (const [name, list] of Object.entries({ gaps, tooth_widths: widths })) {
    if (list && list.length !== teeth)
      kit.figures.fail(`${name} has ${list.length} entries for ${teeth} teeth.`, name);
  }
  return Array.from({ length: teeth }, (_, i) => [
    gaps?.[i] ?? (1 - fill) * period,
    widths?.[i] ?? fill * period,
  ]);
}

const LISTS = ["gaps", "tooth_widths"];

export const grating: ParametricCell = {
  name: "grating",
  help: "A grating coupler with straight teeth, fed from P0. Each period is a gap and then a tooth",
  parameters: [
    {
      ...length(
        "period",
        0.73,
        "Of the teeth. The default suits 1550 nm and a 10° fibre in the basic technology",
      ),
      replacedBy: LISTS,
    },
    {
      name: "fill_factor",
      kind: "number",
      unit: "",
      default: 0.5,
      min: 0,
      max: 1,
      replacedBy: LISTS,
      help: "The share of a period that is tooth",
    },
    count("teeth", 25, LAYOUT_LIMITS.listLength, "How many periods there are"),
    length("start", 5, "From the port to the first gap"),
    length("grating_width", undefined, "Across the teeth, reached by a taper; by default the port's width"),
    { name: "gaps", kind: "list", unit: "µm", min: 0, help: "Each gap, in place of the period's" },
    { name: "tooth_widths", kind: "list", unit: "µm", min: 0, help: "Each tooth, in place of the period's" },
    {
      name: "etch_layer",
      kind: "layer",
      unit: "",
      help: 'What is left in the gaps; by default SLAB if the technology has it. "none" etches them through',
    },
    ...GUIDE_PARAMETERS,
  ],
  draw(kit) {
    const width = kit.number("grating_width", kit.width);
    const lead = kit.path().straight(kit.number("start"), { width });
    kit.guide(lead, "P0");
    const [core, ...others] = kit.spec.profiles;
    const etched = kit.has("etch_layer") ? kit.layer("etch_layer") : kit.technology.layers.get("SLAB")?.key;
    const [bottom, top] = [core.offset - width / 2, core.offset + width / 2];
    let right = lead.end.x;
    for (const [gap, tooth] of periodsOf(kit)) {
      const left = right + gap;
      right = left + tooth;
      if (tooth > 0) kit.builder.polygon(core.layer, rectangle({ left, bottom, right, top }));
    }
    // The slab runs under the teeth too, so that no seam opens when their walls slope.
    const under = etched ? [{ ...core, layer: etched }] : [];
    if (etched) drawGuide(kit.builder, lead, { profiles: under });
    for (const profile of [...under, ...others]) {
      const path = kit.path({ x: lead.end.x, width: width + profile.width - core.width });
      drawGuide(kit.builder, path.straight(right - lead.end.x), { profiles: [profile] });
    }
  },
};

export const ySplitter: ParametricCell = {
  name: "y_splitter",
  help: "The compact Y junction of Zhang et al., Opt. Express 21, 1310 (2013), from P0 to P1 (below) and P2",
  parameters: [
    {
      name: "widths",
      kind: "list",
      unit: "µm",
      default: [0.5, 0.5, 0.6, 0.7, 0.9, 1.26, 1.4, 1.4, 1.4, 1.4, 1.31, 1.2, 1.2],
      min: 1e-4,
      help: "Of the body, at equal steps along it",
    },
    {
      name: "width_scale",
      kind: "number",
      unit: "",
      default: 1,
      min: 0.01,
      max: 100,
      help: "Multiplies all the widths but the first two",
    },
    length("length", 2, "Of the body"),
    length("arm_offset", 0.35, "From the axis to the centre of an arm, where it starts"),
    length("arm_length", 2, "Of each arm's S bend"),
    length("arm_shift", 0.4, "How much further out an arm ends", 0),
    bendShape("arcs"),
    ...GUIDE_PARAMETERS,
  ],
  draw(kit) {
    const [[first, ...rest], scale, bodyLength] = [
      kit.list("widths")!,
      kit.number("width_scale"),
      kit.number("length"),
    ];
    if (rest.length === 0) kit.figures.fail("widths needs at least two entries.", "widths");
    const body = kit.path({ width: first });
    rest.forEach((width, i) =>
      body.segment([(bodyLength * (i + 1)) / rest.length, 0], { width: i === 0 ? width : scale * width }),
    );
    kit.guide(body, "P0");
    [-1, 1].forEach((side, i) => {
      const arm = kit.path({ x: bodyLength, y: side * kit.number("arm_offset") });
      arm.sBend(kit.number("arm_length"), side * kit.number("arm_shift"), kit.shape());
      kit.guide(arm, undefined, `P${i + 1}`);
    });
  },
};
