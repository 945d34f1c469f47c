import { DesignError, type Problem, messageOf } from "../design/problem.ts";
import { systemReason } from "./files.ts";
import { printError } from "./terminal.ts";

const PROBLEMS_SHOWN = 10;
const EXIT_CODES: Readonly<Record<string, number>> = { usage: 2, cancelled: 130 };

const isAboutData = ({ place }: Problem): boolean => place.setting === "data" && place.instance !== undefined;

/** A part without its data has no ports, so each of its wires is at fault too. Those would hide the cause. */
function causesOf(problems: readonly Problem[]): Problem[] {
  const pathOf = ({ place }: Problem): string | undefined => place.instance?.join("/");
  const portless = new Set(problems.filter(isAboutData).map(pathOf));
  return problems.filter((problem) => problem.code !== "unknown-port" || !portless.has(pathOf(problem)));
}

/** The way out at the command line, of which the engine's messages know nothing. */
function adviceOn(problem: Problem): string | undefined {
  if (problem.code === "not-a-circuit") {
    return "To solve the cell, run the .etalon.json with --set fields.type=wave_2d --analysis fields.";
  }
  if (problem.code !== "out-of-band" && isAboutData(problem)) {
    return 'Give S-parameter files after the other arguments: "ybranch.sparam" serves parts whose data is "ybranch".';
  }
  return undefined;
}

export function describeProblems(problems: readonly Problem[]): string[] {
  const causes = causesOf(problems);
  const shown = causes.slice(0, PROBLEMS_SHOWN);
  const lines = shown.map(({ message }) => message);
  if (causes.length > shown.length) lines.push(`(${causes.length - shown.length} more)`);
  const advice = shown.map(adviceOn).find(Boolean);
  if (advice) lines.push(`${lines.pop()} ${advice}`);
  return lines.map((line, i) => (i === 0 ? "etalon: " : "        ") + line);
}

/** Prints what went wrong, and gives the exit code. */
export function reportFailure(caught: unknown): number {
  if (caught instanceof DesignError) {
    printError(describeProblems(caught.problems));
    return EXIT_CODES[caught.problems[0].code] ?? 1;
  }
  const { code, syscall } = Object(caught) as NodeJS.ErrnoException;
  // A reader such as `head` has all that it wants.
  if (code === "EPIPE") return 0;
  if (syscall === "write") printError([`etalon: Cannot write the output: ${systemReason(caught)}.`]);
  else printError([`etalon: Internal error: ${messageOf(caught)}`]);
  if (process.env.ETALON_DEBUG) console.error(caught);
  return 1;
}
