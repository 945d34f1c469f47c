/** Where a problem lies. Whichever fields apply are set. */
export interface Place {
  /** The instance's path from the top circuit, one name a level. */
  instance?: string[];
  setting?: string;
  port?: string;
  parameter?: string;
  externalPort?: string;
  analysis?: string;
  crossSection?: string;
  shape?: string;
  material?: string;
  /** One of the design's layout cells. */
  cell?: string;
  line?: number;
}

export interface Problem {
  /** An error stops the run. A warning doubts its result. A note is for information. */
  severity: "error" | "warning" | "note";
  code: string;
  /** A whole sentence that names the cause and the place. */
  message: string;
  place: Place;
}

const MESSAGES_SHOWN = 5;

/** A fault in what the user gave, as opposed to a fault in the program. */
export class DesignError extends Error {
  override readonly name = "DesignError";
  readonly problems: Problem[];

  constructor(problems: Problem[]) {
    const lines = problems.slice(0, MESSAGES_SHOWN).map((problem) => problem.message);
    if (problems.length > MESSAGES_SHOWN) lines.push(`(${problems.length - MESSAGES_SHOWN} more)`);
    super(lines.join("\n"));
    this.problems = problems;
  }
}

const problemMaker =
  (severity: Problem["severity"]) =>
  (code: string, message: string, place: Place = {}): Problem => ({ severity, code, message, place });

export const error = problemMaker("error");
export const warning = problemMaker("warning");
export const note = problemMaker("note");

export function fail(code: string, message: string, place: Place = {}): never {
  throw new DesignError([error(code, message, place)]);
}

export const isError = (problem: Problem): boolean => problem.severity === "error";

export function throwIfErrors(problems: Problem[]): void {
  const errors = problems.filter(isError);
  if (errors.length > 0) throw new DesignError(errors);
}

/** The problems that a caught value stands for. Faults in the program are thrown on. */
export function problemsOf(caught: unknown): Problem[] {
  if (caught instanceof DesignError) return caught.problems;
  throw caught;
}

export const messageOf = (caught: unknown): string =>
  caught instanceof Error ? caught.message : String(caught);

/** Quotes a user's text in a message, cutting it short if it is long. */
export function quote(text: string): string {
  return `"${text.length > 80 ? `${text.slice(0, 77)}…` : text}"`;
}
