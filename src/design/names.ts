/** A record's own entry. Users choose the keys, and "constructor" must not find the prototype's. */
export function own<T>(record: Readonly<Record<string, T>> | undefined, key: string): T | undefined {
  return record !== undefined && Object.hasOwn(record, key) ? record[key] : undefined;
}

export const IDENTIFIER = /^[\p{L}_][\p{L}\p{Nd}_]*$/u;

export interface PortReference {
  instance: string;
  port: string;
}

export const portReference = (instance: string, port: string): string => `${instance},${port}`;

/** Splits "instance,port" at the last comma, as instance names may hold commas. */
export function splitPortReference(reference: string): PortReference {
  const comma = reference.lastIndexOf(",");
  return { instance: reference.slice(0, Math.max(comma, 0)), port: reference.slice(comma + 1).trim() };
}

export const waveName = (port: string, mode: number): string => `${port}@${mode}`;

/** Splits "port@mode". With no mode given it is mode 0. */
export function splitWave(wave: string): { port: string; mode: number } {
  const match = /^(.*)@(\d+)$/s.exec(wave);
  return match ? { port: match[1], mode: Number(match[2]) } : { port: wave, mode: 0 };
}

/** The name of the S element from one wave to another. */
export const elementName = (from: string, to: string): string => `${from}->${to}`;

/** Splits "in@0->out@0" into full wave names. "in->out" means mode 0 on both sides. */
export function splitElement(element: string): { from: string; to: string } | undefined {
  const match = /^(.+?@\d+)->(.+)$/s.exec(element) ?? /^(.+?)\s*->\s*(.+)$/s.exec(element);
  if (!match) return undefined;
  const [from, to] = [splitWave(match[1]), splitWave(match[2])];
  return { from: waveName(from.port, from.mode), to: waveName(to.port, to.mode) };
}

/** `wanted` if it is free, and otherwise its stem with the lowest free number. */
export function freeName(wanted: string, isTaken: (name: string) => boolean): string {
  if (!isTaken(wanted)) return wanted;
  const stem = wanted.replace(/\d+$/, "");
  for (let n = stem === wanted ? 2 : 1; ; n++) if (!isTaken(`${stem}${n}`)) return `${stem}${n}`;
}
