import type { Port, Side } from "../types.ts";

export const terminal = (name: string, side: Side, x: number, y: number, role?: string): Port => ({
  name,
  kind: "electrical",
  side,
  x,
  y,
  role,
  modes: 1,
});

export const twoTerminals = (width: number): Port[] => [
  terminal("E0", "left", -width / 2, 0),
  terminal("E1", "right", width / 2, 0),
];

/** Two pairs, on a symbol 80 wide and 80 high. Each is a name and a role. */
export const twoPairs = (...ends: [string, string][]): Port[] =>
  ends.map(([name, role], i) =>
    terminal(name, i < 2 ? "left" : "right", i < 2 ? -40 : 40, i % 2 ? 30 : -30, role),
  );

/** What every part that carries no light has in common. */
export const ELECTRICAL = { category: "Electrical", model: (): void => undefined } as const;
