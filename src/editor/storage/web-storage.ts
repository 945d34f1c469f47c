type Area = "localStorage" | "sessionStorage";

/** Web storage throws when it is full or switched off. Nothing here may depend on it. */
export function recall(area: Area, key: string): string | undefined {
  try {
    return window[area].getItem(`etalon.${key}`) ?? undefined;
  } catch {
    return undefined;
  }
}

/** Stores a value, or with none removes it. Returns whether that worked. */
export function remember(area: Area, key: string, value: string | undefined): boolean {
  try {
    if (value === undefined) window[area].removeItem(`etalon.${key}`);
    else window[area].setItem(`etalon.${key}`, value);
    return true;
  } catch {
    return false;
  }
}

export function storedKeys(area: Area, prefix: string): string[] {
  try {
    const keys = Object.keys(window[area]).filter((key) => key.startsWith(`etalon.${prefix}`));
    return keys.map((key) => key.slice("etalon.".length));
  } catch {
    return [];
  }
}
