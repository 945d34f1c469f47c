import type { Component } from "../types.ts";

/** Electrical parts, in the palette's order. */
export const LUMPED: readonly Component[] = [];
