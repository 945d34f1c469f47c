// The records of OASIS (SEMI P39). Of a pair, the second gives a number for its name or takes more fields.

export const MAGIC = "%SEMI-OASIS\r\n";

export const PAD = 0;
export const START = 1;
export const END = 2;
export const CELLNAME = 3;
export const TEXTSTRING = 5;
export const PROPNAME = 7;
export const PROPSTRING = 9;
export const LAYERNAME = 11;
export const CELL_BY_NUMBER = 13;
export const CELL_BY_NAME = 14;
export const XYABSOLUTE = 15;
export const XYRELATIVE = 16;
export const PLACEMENT = 17;
export const SCALED_PLACEMENT = 18;
export const TEXT = 19;
export const RECTANGLE = 20;
export const POLYGON = 21;
export const PATH = 22;
export const TRAPEZOID = 23;
export const TRAPEZOID_A = 24;
export const TRAPEZOID_B = 25;
export const CTRAPEZOID = 26;
export const CIRCLE = 27;
export const PROPERTY = 28;
export const SAME_PROPERTY = 29;
export const XNAME = 30;
export const XELEMENT = 32;
export const XGEOMETRY = 33;
export const CBLOCK = 34;

/** A flag and an offset for each of six tables of names. */
export const TABLE_FIELDS = 12;
export const END_BYTES = 256;
