import { parseArgs } from "node:util";
import { fail, quote } from "../design/problem.ts";
import { suggest } from "../design/suggest.ts";

export interface Option {
  name: string;
  /** What it takes, such as "NAME". An option without it is a switch. */
  value?: string;
  repeats?: boolean;
  help: string;
}

/** One entry feeds the parser and the help. */
export interface Command {
  name: string;
  summary: string;
  /** Each is required. */
  operands: readonly string[];
  /** The name of any number of further operands. */
  rest?: string;
  options: readonly Option[];
  /** Further lines of help. */
  details?: readonly string[];
  run(args: Arguments): Promise<void>;
}

export const JSON_OPTION: Option = { name: "json", help: "Print the whole result as JSON" };

export function usageError(message: string): never {
  return fail("usage", message);
}

export function usageOf({ name, operands, rest, options }: Command): string {
  const words = [name, ...operands, rest && `[${rest}...]`, options.length > 0 && "[options]"];
  return `etalon ${words.filter(Boolean).join(" ")}`;
}

/** A command's words, checked against its entry. */
export class Arguments {
  readonly operands: string[] = [];
  readonly rest: string[];
  private readonly values = new Map<string, string[]>();

  constructor(command: Command, args: string[]) {
    const options = Object.fromEntries(
      command.options.map(({ name, value }) => [name, { type: value ? "string" : "boolean" } as const]),
    );
    for (const token of parseArgs({ args, options, strict: false, tokens: true }).tokens) {
      if (token.kind === "positional") this.operands.push(token.value);
      else if (token.kind === "option") this.add(command, token.rawName, token.value, token.inlineValue);
    }
    this.rest = this.operands.splice(command.operands.length);
    const [missing, extra] = [command.operands.at(this.operands.length), this.rest.at(0)];
    if (missing !== undefined) usageError(`${missing} is missing. Usage: ${usageOf(command)}`);
    if (extra !== undefined && !command.rest) {
      usageError(`${quote(extra)} is one argument too many. Usage: ${usageOf(command)}`);
    }
  }

  private add({ name, options }: Command, flag: string, value?: string, inline?: boolean): void {
    const flags = options.map((option) => `--${option.name}`);
    const option = options[flags.indexOf(flag)];
    if (!option) usageError(`"${name}" has no option ${quote(flag)}.${suggest(flag, flags)}`);
    if (!option.value && value !== undefined) usageError(`${flag} takes no value.`);
    if (option.value && (value === undefined || (!inline && value.startsWith("--")))) {
      usageError(`${flag} needs a value: ${flag} ${option.value}.`);
    }
    if (option.value && !option.repeats && this.has(option.name)) usageError(`${flag} is given twice.`);
    this.values.set(option.name, [...this.all(option.name), value ?? ""]);
  }

  has(name: string): boolean {
    return this.values.has(name);
  }

  all(name: string): string[] {
    return this.values.get(name) ?? [];
  }

  text(name: string): string | undefined {
    return this.all(name).at(0);
  }

  integer(name: string, least: number, most: number): number | undefined {
    const text = this.text(name);
    if (text === undefined) return undefined;
    if (/^\d+$/.test(text) && Number(text) >= least && Number(text) <= most) return Number(text);
    return usageError(`--${name} takes a whole number from ${least} to ${most}, not ${quote(text)}.`);
  }
}
