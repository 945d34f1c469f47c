import { Inflate } from "fflate";
import { LIMITS, formatMegabytes } from "../../design/limits.ts";
import { fail, quote } from "../../design/problem.ts";
import { refuse } from "./reading.ts";

// fflate's own unzip checks no CRC, and runs to the end of a stream that is longer than it declares.

interface ZipEntry {
  name: string;
  read(): Uint8Array;
}

const CRC_TABLE = Uint32Array.from({ length: 256 }, (_, byte) => {
  for (let bit = 0; bit < 8; bit++) byte = byte & 1 ? 0xedb88320 ^ (byte >>> 1) : byte >>> 1;
  return byte;
});

const crc32 = (bytes: Uint8Array): number =>
  ~bytes.reduce((crc, byte) => CRC_TABLE[(crc ^ byte) & 0xff] ^ (crc >>> 8), -1) >>> 0;

/** Deflate expands at most about a thousand times, so each chunk gives at most 8 MB. */
const CHUNK = 8192;

/** Undefined unless the stream is sound and has exactly this size. */
function inflate(packed: Uint8Array, size: number): Uint8Array | undefined {
  const bytes = new Uint8Array(size);
  let filled = 0;
  const stream = new Inflate((chunk) => {
    bytes.set(chunk, filled);
    filled += chunk.length;
  });
  try {
    for (let at = 0; at < packed.length; at += CHUNK)
      stream.push(packed.subarray(at, at + CHUNK), at + CHUNK >= packed.length);
  } catch {
    return undefined;
  }
  return filled === size ? bytes : undefined;
}

const [END_RECORD, ENTRY_RECORD] = [0x06054b50, 0x02014b50];

export function zipEntries(bytes: Uint8Array): ZipEntry[] {
  const view = new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
  const cut = (): never => refuse("the archive is damaged or cut short.");
  const short = (at: number): number => (at + 2 <= bytes.length ? view.getUint16(at, true) : cut());
  const long = (at: number): number => (at + 4 <= bytes.length ? view.getUint32(at, true) : cut());
  let end = bytes.length - 22;
  while (end >= 0 && long(end) !== END_RECORD) if (--end < bytes.length - 66_000) cut();
  if (end < 0) cut();

  let [at, unpacked, packedTotal] = [long(end + 16), 0, 0];
  return Array.from({ length: short(end + 10) }, () => {
    if (long(at) !== ENTRY_RECORD) cut();
    const [method, crc, packedSize, size, start] = [
      short(at + 10),
      long(at + 16),
      long(at + 20),
      long(at + 24),
      long(at + 42),
    ];
    const name = new TextDecoder().decode(bytes.subarray(at + 46, at + 46 + short(at + 28)));
    at += 46 + short(at + 28) + short(at + 30) + short(at + 32);
    if ((unpacked += size) > LIMITS.fileBytes) {
      fail("too-large", `it unpacks to more than the limit of ${formatMegabytes(LIMITS.fileBytes)}.`);
    }
    // Entries that overlap would have the same bytes unpacked many times.
    if ((packedTotal += packedSize) > bytes.length) cut();
    const read = (): Uint8Array => {
      if (method !== 0 && method !== 8)
        refuse(`${quote(name)} is packed in a way that NumPy does not write.`);
      const first = start + 30 + short(start + 26) + short(start + 28);
      const packed = bytes.subarray(first, first + packedSize);
      const content = method === 0 ? packed : inflate(packed, size);
      return content && crc32(content) === crc
        ? content
        : refuse(`${quote(name)} in the archive is damaged.`);
    };
    return { name, read };
  });
}
