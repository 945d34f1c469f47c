import { Inflate, deflateSync, strToU8 } from "fflate";
import { LIMITS, formatCount, formatMegabytes } from "../design/limits.ts";
import { DesignError, type Problem, error, fail } from "../design/problem.ts";
import { type DesignReading, readDesign } from "../design/read.ts";
import type { Design } from "../design/schema.ts";
import { fromBase64, toBase64 } from "../numerics/base64.ts";
import { LINK_PREFIX } from "./link-prefix.ts";

// A fragment is "#design1." and then, in base64url: the deflated JSON's length and its checksum, four
// bytes each, and the deflated JSON. The length tells a cut-off link from a damaged one.
const ENCODING = 1;
const HEADER_BYTES = 8;

/** A link loses its end first, so what the circuit cannot do without goes in front. */
const FIRST_FIELDS = [
  "version",
  "name",
  "parameters",
  "analyses",
  "subcircuits",
  "instances",
  "connections",
  "ports",
  "materials",
  "cross_sections",
  "technology",
  "layout_cells",
  "routing",
  "layout",
  "schematic",
  "sliders",
];

/** 32-bit FNV-1a. */
const checksum = (bytes: Uint8Array): number =>
  bytes.reduce((hash, byte) => Math.imul(hash ^ byte, 0x01000193), 0x811c9dc5) >>> 0;

function toBase64Url(bytes: Uint8Array): string {
  const text = toBase64(bytes).replaceAll("+", "-").replaceAll("/", "_").replaceAll("=", "");
  // Chat programs take a final "-" or "_" for punctuation. The reader ignores what follows the data.
  return /[-_]$/.test(text) ? `${text}A` : text;
}

/** Reads up to the first foreign character, passing over the line breaks that mail programs add. */
function fromBase64Url(text: string): Uint8Array {
  const joined = text.replace(/\s|%(?:20|0A|0D)/gi, "");
  const foreign = joined.search(/[^\w-]/);
  const length = foreign < 0 ? joined.length : foreign;
  const whole = joined.slice(0, length % 4 === 1 ? length - 1 : length);
  return fromBase64(whole.replaceAll("-", "+").replaceAll("_", "/"))!;
}

const LIMIT = formatMegabytes(LIMITS.unpackedLinkBytes);

/** The address of the editor at `base`, with the whole design in its fragment. */
export function shareLink(design: Design, base: string): string {
  const order = Object.fromEntries(FIRST_FIELDS.map((field) => [field, undefined]));
  const json = strToU8(JSON.stringify({ ...order, ...design }));
  if (json.length > LIMITS.unpackedLinkBytes) {
    const size = formatMegabytes(json.length);
    fail("too-large", `The design is ${size}, and a link holds at most ${LIMIT}. Send it as a file.`);
  }
  const packed = deflateSync(json, { level: 9 });
  const bytes = new Uint8Array(HEADER_BYTES + packed.length);
  const header = new DataView(bytes.buffer);
  header.setUint32(0, packed.length);
  header.setUint32(4, checksum(packed));
  bytes.set(packed, HEADER_BYTES);
  return `${base.split("#", 1)[0]}#design${ENCODING}.${toBase64Url(bytes)}`;
}

/** Deflate expands by at most 1032 to 1, so one step passes the limit by no more than 4 MB. */
const INFLATE_STEP = 4096;

/** As much text as the bytes give before they end or stop making sense. */
function inflateText(packed: Uint8Array): string {
  const decoder = new TextDecoder();
  let [text, size] = ["", 0];
  const inflater = new Inflate((chunk) => {
    size += chunk.length;
    text += decoder.decode(chunk, { stream: true });
  });
  for (let start = 0; start < packed.length; start += INFLATE_STEP) {
    try {
      inflater.push(packed.subarray(start, start + INFLATE_STEP));
    } catch {
      break;
    }
    if (size > LIMITS.unpackedLinkBytes) {
      fail("too-large", `The link unpacks to more than the limit of ${LIMIT}. Ask for the design as a file.`);
    }
  }
  return text;
}

/** Drops the value that a cut fell in, so that a length of 125 is not read as 12, nor a list as a shorter one. */
function dropLastValue(json: string): string {
  let [end, lists, inString] = [0, 0, false];
  for (let i = 0; i < json.length; i++) {
    const character = json[i];
    if (character === "\\") i++;
    else if (character === '"') inString = !inString;
    else if (inString) continue;
    else if (character === "[") lists++;
    else if (character === "]") lists--;
    else if (lists === 0 && character === ",") end = i;
    else if (lists === 0 && character === "}") end = i + 1;
  }
  return json.slice(0, end);
}

function cutOff(arrived: number, sent: number): Problem {
  const share = sent > 0 ? `only ${Math.floor((100 * arrived) / sent)}%` : "almost none";
  const message = `The link is cut off: ${share} of it arrived. Ask for it again, or for the design as a file.`;
  return error("link-cut-off", message);
}

const DAMAGED = error(
  "link-damaged",
  "The link is damaged: some of its characters were changed, so its values cannot be trusted. Ask for it again, or for the design as a file.",
);

/** What is left of a design. Its faults of form all come from the link's one fault, which stands for them. */
function salvage(json: string, fault: Problem): DesignReading {
  try {
    const { design, problems } = readDesign(dropLastValue(json));
    return { design, problems: [fault, ...problems.filter(({ code }) => code === "newer-version")] };
  } catch (caught) {
    throw caught instanceof DesignError ? new DesignError([fault]) : caught;
  }
}

/** Reads as much of the design in a URL's fragment as can be read. Throws when nothing can be kept. */
export function readShareFragment(hash: string): DesignReading {
  const prefix = LINK_PREFIX.exec(hash) ?? fail("not-a-link", "The link holds no Etalon design.");
  if (Number(prefix[1]) !== ENCODING) {
    fail("newer-version", "The link comes from a newer Etalon. Update this one to open it.");
  }
  if (hash.length > 2 * LIMITS.unpackedLinkBytes) {
    fail("too-large", `The link is larger than the limit of ${LIMIT}. Ask for the design as a file.`);
  }
  const bytes = fromBase64Url(hash.slice(prefix[0].length));
  if (bytes.length < HEADER_BYTES) throw new DesignError([cutOff(0, 0)]);
  const header = new DataView(bytes.buffer, bytes.byteOffset);
  const sent = header.getUint32(0);
  const packed = bytes.subarray(HEADER_BYTES, HEADER_BYTES + sent);
  const json = inflateText(packed);
  if (checksum(packed) === header.getUint32(4)) return readDesign(json);
  // A foreign character in the middle ends the data early, though all of the link is there.
  const isShort = packed.length < sent && hash.length - prefix[0].length < (4 / 3) * (HEADER_BYTES + sent);
  return salvage(json, isShort ? cutOff(packed.length, sent) : DAMAGED);
}

/** Chat and mail programs start to cut links at the first length, and Chromium opens none past the second. */
const PRACTICAL_LENGTH = 2000;
const BROWSER_LENGTH = 2 ** 21;

export function linkLengthWarning(link: string): string | undefined {
  if (link.length <= PRACTICAL_LENGTH) return undefined;
  const risk =
    link.length > BROWSER_LENGTH
      ? "which is too long for a browser to open. Send the design as a file."
      : `and some chat and mail programs cut links that are longer than ${formatCount(PRACTICAL_LENGTH)}. A file is safer.`;
  return `The link has ${formatCount(link.length)} characters, ${risk}`;
}
