// A GDSII record is its length in two bytes, its type, its kind of data, and the data, all big-endian.

export const HEADER = 0x00;
export const BGNLIB = 0x01;
export const LIBNAME = 0x02;
export const UNITS = 0x03;
export const ENDLIB = 0x04;
export const BGNSTR = 0x05;
export const STRNAME = 0x06;
export const ENDSTR = 0x07;
export const BOUNDARY = 0x08;
export const PATH = 0x09;
export const SREF = 0x0a;
export const AREF = 0x0b;
export const TEXT = 0x0c;
export const LAYER = 0x0d;
export const DATATYPE = 0x0e;
export const WIDTH = 0x0f;
export const XY = 0x10;
export const ENDEL = 0x11;
export const SNAME = 0x12;
export const COLROW = 0x13;
export const TEXTNODE = 0x14;
export const NODE = 0x15;
export const TEXTTYPE = 0x16;
export const STRING = 0x19;
export const STRANS = 0x1a;
export const MAG = 0x1b;
export const ANGLE = 0x1c;
export const PATHTYPE = 0x21;
export const PROPATTR = 0x2b;
export const PROPVALUE = 0x2c;
export const BOX = 0x2d;
export const BOXTYPE = 0x2e;
export const BGNEXTN = 0x30;
export const ENDEXTN = 0x31;
/** No version of the format has a type past this. */
export const LAST_TYPE = 0x45;

export const PATH_ENDS = { flush: 0, round: 1, square: 2, custom: 4 } as const;
export const MIRRORED = 0x8000;
/** The magnification or the angle is not to be combined with the parent's. */
export const ABSOLUTE = 0x0006;

const SCALES = Float64Array.from({ length: 128 }, (_, exponent) => 2 ** (4 * (exponent - 64) - 56));

/** A sign, an exponent of 16 in excess 64, and a fraction of 56 bits. */
export function readReal(view: DataView, at: number): number {
  const [high, low] = [view.getUint32(at), view.getUint32(at + 4)];
  const size = ((high & 0xff_ffff) * 2 ** 32 + low) * SCALES[(high >>> 24) & 0x7f];
  return high >>> 31 ? -size : size;
}

export function writeReal(view: DataView, at: number, value: number): void {
  let [fraction, exponent] = [Math.abs(value), value === 0 ? 0 : 64];
  for (; fraction >= 1; exponent++) fraction /= 16;
  for (; fraction < 1 / 16 && exponent > 0; exponent--) fraction *= 16;
  view.setBigUint64(at, BigInt(Math.round(fraction * 2 ** 56)));
  view.setUint8(at, (value < 0 ? 0x80 : 0) | exponent);
}
