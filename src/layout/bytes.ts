// Whole numbers of any size up to 2⁵³, seven bits to a byte, as OASIS and a design's stored files have them.
import { Inflate } from "fflate";

/** A fault in binary data. The caller knows whose data it is, and adds the place. */
export class DataError extends Error {
  constructor(
    message: string,
    readonly code = "bad-layout",
  ) {
    super(message);
  }
}

export function damaged(reason: string, code?: string): never {
  throw new DataError(reason, code);
}

export const cutOff = (): never => damaged("it ends too soon, so it seems to be cut off.", "cut-off");

/** Steps of a grid in one µm. Dividing by it, and not multiplying by the step, makes 450 steps exactly 0.45. */
export function stepsPerMicron(databaseUnit: number): number {
  const steps = 1 / databaseUnit;
  return Math.abs(steps - Math.round(steps)) < 1e-9 * steps ? Math.round(steps) : steps;
}

const [ENCODER, UTF8, LATIN] = [
  new TextEncoder(),
  new TextDecoder("utf-8", { fatal: true }),
  new TextDecoder("latin1"),
];

export const encodeText = (text: string): Uint8Array => ENCODER.encode(text);

export function decodeName(bytes: Uint8Array): string {
  try {
    return UTF8.decode(bytes);
  } catch {
    return LATIN.decode(bytes);
  }
}

export class ByteReader {
  at = 0;
  readonly view: DataView;

  constructor(readonly bytes: Uint8Array) {
    this.view = new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
  }

  get left(): number {
    return this.bytes.length - this.at;
  }

  byte(): number {
    return this.at < this.bytes.length ? this.bytes[this.at++] : cutOff();
  }

  /** Passes over bytes, and returns where they start. */
  skip(count: number): number {
    if (count > this.left) cutOff();
    return (this.at += count) - count;
  }

  take(count: number): Uint8Array {
    return this.bytes.subarray(this.skip(count), this.at);
  }

  unsigned(): number {
    let byte = this.byte();
    let value = byte & 0x7f;
    for (let weight = 128; byte & 0x80; weight *= 128) {
      byte = this.byte();
      if (byte & 0x7f) value += (byte & 0x7f) * weight;
    }
    return value < 2 ** 64 ? value : damaged("a number is too large.");
  }

  /** The sign is the lowest bit. */
  signed(): number {
    const value = this.unsigned();
    return value % 2 === 1 ? (1 - value) / 2 : value / 2;
  }

  /** A count of things that each take a byte or more, so that a false one is found before room is made. */
  count(): number {
    const count = this.unsigned();
    return count <= this.left ? count : cutOff();
  }

  double(): number {
    return this.view.getFloat64(this.skip(8), true);
  }

  text(): string {
    return decodeName(this.take(this.unsigned()));
  }
}

export class ByteWriter {
  at = 0;
  private bytes = new Uint8Array(1024);
  view = new DataView(this.bytes.buffer);

  /** Makes room for bytes, and returns where they start. It may replace `view`. */
  reserve(count: number): number {
    if (this.at + count > this.bytes.length) {
      const larger = new Uint8Array(2 * (this.at + count));
      larger.set(this.bytes);
      [this.bytes, this.view] = [larger, new DataView(larger.buffer)];
    }
    return (this.at += count) - count;
  }

  byte(value: number): this {
    const at = this.reserve(1);
    this.bytes[at] = value;
    return this;
  }

  put(bytes: Uint8Array): this {
    const at = this.reserve(bytes.length);
    this.bytes.set(bytes, at);
    return this;
  }

  unsigned(value: number): this {
    for (; value >= 128; value = Math.floor(value / 128)) this.byte(0x80 | (value % 128));
    return this.byte(value);
  }

  signed(value: number): this {
    return this.unsigned(value < 0 ? 1 - 2 * value : 2 * value);
  }

  double(value: number): this {
    const at = this.reserve(8);
    this.view.setFloat64(at, value, true);
    return this;
  }

  text(text: string): this {
    const bytes = encodeText(text);
    return this.unsigned(bytes.length).put(bytes);
  }

  finish(): Uint8Array {
    return this.bytes.slice(0, this.at);
  }
}

/** A step of this size cannot unpack to more than 17 MB, so a false size is found early. */
const STEP = 2 ** 14;

/** Unpacks raw deflate, which must come to exactly `size` bytes. */
export function inflateExactly(packed: Uint8Array, size: number): Uint8Array {
  const refuse = (): never => damaged("a compressed block is damaged.");
  // Deflate packs no better than 1032 to 1.
  if (size > 1040 * packed.length) refuse();
  const bytes = new Uint8Array(size);
  let filled = 0;
  const inflate = new Inflate((chunk) => {
    bytes.set(chunk, filled);
    filled += chunk.length;
  });
  try {
    for (let at = 0; at < packed.length; at += STEP) {
      inflate.push(packed.subarray(at, at + STEP), at + STEP >= packed.length);
    }
  } catch {
    refuse();
  }
  return filled === size ? bytes : refuse();
}
