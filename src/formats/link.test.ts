import { deflateSync } from "fflate";
import { describe, expect, it } from "vitest";
import { DesignError } from "../design/problem.ts";
import { emptyDesign } from "../design/empty.ts";
import { isShareFragment } from "./link-prefix.ts";
import { linkLengthWarning, readShareFragment, shareLink } from "./link.ts";

const design = emptyDesign('Résonateur "λ", 環 🔬');
for (let i = 0; i < 12; i++) {
  const settings = { length: 1234.5 + 77.7 * i, n_eff: [2.44 + i / 64, "1.78+1e-5j"] };
  design.instances[`guide${i}`] = { component: "waveguide", settings };
  if (i > 0) design.connections[`guide${i - 1},P1`] = `guide${i},P0`;
}
const fragmentOf = (shared) => new URL(shareLink(shared, "https://example.org/etalon/")).hash;
const hash = fragmentOf(design);

function outcome(fragment) {
  try {
    return readShareFragment(fragment);
  } catch (caught) {
    if (!(caught instanceof DesignError)) throw caught;
    return { design: undefined, problems: caught.problems };
  }
}

describe("share links", () => {
  it("carry a design unchanged", () => {
    expect(isShareFragment(hash)).toBe(true);
    expect(readShareFragment(hash)).toEqual({ design, problems: [] });
  });

  it("replace the fragment of the base, and leave other fragments alone", () => {
    expect(shareLink(design, "https://example.org/?a=1#old")).toBe(`https://example.org/?a=1${hash}`);
    expect(["", "#", "#design", "#section"].some(isShareFragment)).toBe(false);
  });

  it("survive line breaks and the punctuation of a sentence", () => {
    const wrapped = `${hash.slice(0, 70)}\r\n${hash.slice(70, 140)}%0A${hash.slice(140)}).`;
    expect(readShareFragment(wrapped)).toEqual({ design, problems: [] });
  });

  it("say when they are cut off, wherever the cut, and keep only true values", () => {
    let kept = 0;
    for (let length = "#design1.".length; length < hash.length - 1; length++) {
      const reading = outcome(hash.slice(0, length));
      expect(reading.problems.map(({ code }) => code)).toEqual(["link-cut-off"]);
      const instances = reading.design?.instances ?? {};
      expect(design.instances).toMatchObject(instances);
      kept = Object.keys(instances).length;
    }
    expect(kept).toBe(12);
  });

  it.each(["B", "!"])("never open as another design when a character turns into %s", (character) => {
    for (let i = "#design1.".length; i < hash.length; i++) {
      const reading = outcome(hash.slice(0, i) + character + hash.slice(i + 1));
      if (reading.problems.length === 0) expect(reading.design).toEqual(design);
      else if (i > 20) expect(reading.problems[0].code).toBe("link-damaged");
    }
  });

  it("name a newer encoding and a newer design", () => {
    expect(() => readShareFragment("#design2.AAAA")).toThrow(/newer Etalon/);
    expect(readShareFragment(fragmentOf({ ...design, version: 9 })).problems[0].message).toMatch(/version 9/);
  });

  it("hold the limit on the unpacked size, both ways", () => {
    const packed = deflateSync(new Uint8Array(17e6), { level: 1 });
    const bytes = Buffer.concat([Buffer.alloc(8), packed]);
    bytes.writeUInt32BE(packed.length);
    expect(() => readShareFragment(`#design1.${bytes.toString("base64url")}`)).toThrow(/limit of 16 MB/);
    expect(() => fragmentOf({ ...design, description: "x".repeat(17e6) })).toThrow(/at most 16 MB/);
  });

  it("warn when they are long", () => {
    expect(linkLengthWarning("x".repeat(2000))).toBeUndefined();
    expect(linkLengthWarning("x".repeat(2001))).toMatch(/2,001 characters/);
    expect(linkLengthWarning("x".repeat(3e6))).toMatch(/too long for a browser/);
  });
});
