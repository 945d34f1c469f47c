/** Kits say in a cell's name what it is for, as in "mmi_te1310" or "y_1310". The wavelength is in nm. */
export function namedLight(cell: string): { nanometres: number; isTm: boolean } | undefined {
  const [, polarization, named, bare] =
    /(?<![a-z])t([em])_?(\d{3,4})(?!\d)|(?<![a-z\d])(1310)(?!\d)/i.exec(cell) ?? [];
  const [nanometres, isTm] = [Number(named ?? bare), polarization?.toLowerCase() === "m"];
  return nanometres >= 600 && nanometres <= 2500 && (isTm || nanometres !== 1550)
    ? { nanometres, isTm }
    : undefined;
}
