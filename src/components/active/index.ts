import type { Component } from "../types.ts";

/** Sources, modulators and receivers, in the palette's order. */
export const ACTIVE: readonly Component[] = [];
