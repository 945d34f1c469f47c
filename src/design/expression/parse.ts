import { LIMITS } from "../limits.ts";
import { quote } from "../problem.ts";
import { suggest } from "../suggest.ts";
import { ZERO_CELSIUS, findUnit, isCelsius, unitNames } from "../units.ts";

export type Operator = "+" | "-" | "*" | "/" | "^";

export type Expression =
  | { kind: "number"; value: number; imaginary: boolean }
  /** `mayBeUnit` is set where a unit can follow, as "cm" does in "3 dB/cm". A parameter of that name wins. */
  | { kind: "name"; name: string; mayBeUnit: boolean; start: number }
  | { kind: "measure"; amount: Expression; unit: string; power: number }
  | { kind: "negate"; operand: Expression }
  | { kind: "binary"; operator: Operator; left: Expression; right: Expression }
  | { kind: "call"; name: string; args: Expression[] };

/** A fault within one expression. The caller knows whose expression it is, and adds the place. */
export class ExpressionError extends Error {
  constructor(
    message: string,
    readonly code = "expression",
  ) {
    super(message);
  }
}

interface Token {
  kind: "number" | "name" | "symbol" | "power" | "end";
  text: string;
  start: number;
}

const TOKEN =
  /\s*(?:((?:\d+\.?\d*|\.\d+)(?:[eE][-+]?\d+)?(?:[jJ](?![\p{L}\p{Nd}_]))?)|([\p{L}_][\p{L}\p{Nd}_]*|°C|°|%)|(⁻?[⁰¹²³⁴⁵⁶⁷⁸⁹])|(\*\*|\S))/uy;
const SYMBOL_ALIASES: Readonly<Record<string, string>> = {
  "**": "^",
  "·": "*",
  "⋅": "*",
  "×": "*",
  "−": "-",
};

function tokenize(source: string): Token[] {
  const tokens: Token[] = [];
  TOKEN.lastIndex = 0;
  for (let match = TOKEN.exec(source); match; match = TOKEN.exec(source)) {
    const [, number, name, power, symbol] = match;
    const raw = number ?? name ?? power ?? symbol;
    const kind = number ? "number" : name ? "name" : power ? "power" : "symbol";
    const text = kind === "symbol" ? (SYMBOL_ALIASES[raw] ?? raw) : raw;
    tokens.push({ kind, text, start: TOKEN.lastIndex - raw.length });
  }
  return [...tokens, { kind: "end", text: "", start: source.length }];
}

const literal = (value: number): Expression => ({ kind: "number", value, imaginary: false });
const superscriptValue = (text: string): number =>
  (text[0] === "⁻" ? -1 : 1) * "⁰¹²³⁴⁵⁶⁷⁸⁹".indexOf(text[text.length - 1]);

/** Recursive descent. Powers group to the right and bind tighter than a sign, so −2^2 is −4. */
class Parser {
  private position = 0;
  private depth = 0;
  private unitsMayFollow = false;

  constructor(private readonly tokens: Token[]) {}

  parse(): Expression {
    const expression = this.sum();
    if (this.peek().kind !== "end") this.unexpected();
    return expression;
  }

  private peek(): Token {
    return this.tokens[this.position];
  }

  private take<T extends string>(...symbols: T[]): T | undefined {
    const { kind, text } = this.peek();
    const symbol = kind === "symbol" ? symbols.find((candidate) => candidate === text) : undefined;
    if (symbol) this.position++;
    return symbol;
  }

  private unexpected(): never {
    const { kind, text, start } = this.peek();
    if (kind === "end") throw new ExpressionError("the expression ends too soon.");
    const hint = text === "," ? " The decimal mark is a point." : "";
    throw new ExpressionError(`unexpected ${quote(text)} at character ${start + 1}.${hint}`);
  }

  private sum(): Expression {
    let left = this.product();
    for (let operator = this.take("+", "-"); operator; operator = this.take("+", "-")) {
      left = { kind: "binary", operator, left, right: this.product() };
    }
    return left;
  }

  private product(): Expression {
    const outer = this.unitsMayFollow;
    let left = this.signed();
    let last = left;
    for (let operator = this.take("*", "/"); operator; operator = this.take("*", "/")) {
      const factor = last.kind === "negate" ? last.operand : last;
      this.unitsMayFollow ||= factor.kind === "measure" || (factor.kind === "number" && operator === "/");
      last = this.signed();
      left = { kind: "binary", operator, left, right: last };
    }
    this.unitsMayFollow = outer;
    return left;
  }

  private signed(): Expression {
    if (++this.depth > LIMITS.expressionDepth) {
      throw new ExpressionError(`the expression is nested more than ${LIMITS.expressionDepth} deep.`);
    }
    const celsius = this.celsius();
    const sign = celsius ? undefined : this.take("+", "-");
    const operand = celsius ?? (sign ? this.signed() : this.power());
    this.depth--;
    return sign === "-" ? { kind: "negate", operand } : operand;
  }

  /** Degrees Celsius have an offset, so they mean a temperature only at the very start. */
  private celsius(): Expression | undefined {
    if (this.position > 0) return undefined;
    const signs = this.peek().text === "-" ? 1 : 0;
    const [number, unit] = this.tokens.slice(signs);
    if (number?.kind !== "number" || !isCelsius(unit.text)) return undefined;
    this.position = signs + 2;
    const kelvin = ZERO_CELSIUS + (signs ? -1 : 1) * Number(number.text);
    return { kind: "measure", amount: literal(kelvin), unit: "K", power: 1 };
  }

  private power(): Expression {
    const left = this.atom();
    if (this.peek().kind === "power") {
      const right = literal(superscriptValue(this.tokens[this.position++].text));
      return { kind: "binary", operator: "^", left, right };
    }
    return this.take("^") ? { kind: "binary", operator: "^", left, right: this.signed() } : left;
  }

  private atom(): Expression {
    const { kind, text, start } = this.peek();
    if (kind === "number") {
      this.position++;
      return this.withUnit({ kind: "number", value: parseFloat(text), imaginary: /j$/i.test(text) });
    }
    if (kind === "name") {
      this.position++;
      if (this.take("(")) return this.withUnit({ kind: "call", name: text, args: this.args() });
      const name: Expression = { kind: "name", name: text, mayBeUnit: this.unitsMayFollow, start };
      return this.withUnit(name);
    }
    if (!this.take("(")) this.unexpected();
    const inner = this.sum();
    if (!this.take(")")) this.unexpected();
    return this.withUnit(inner);
  }

  private args(): Expression[] {
    const args = [this.sum()];
    while (this.take(",")) args.push(this.sum());
    if (!this.take(")")) this.unexpected();
    return args;
  }

  private withUnit(amount: Expression): Expression {
    const { kind, text: unit } = this.peek();
    if (kind !== "name") return amount;
    if (isCelsius(unit))
      throw new ExpressionError("°C can only start an expression. Give a difference in K.");
    if (!findUnit(unit)) {
      const sameLetters = unitNames().filter((name) => name.toLowerCase() === unit.toLowerCase());
      const hint =
        unit === "i" ? " The imaginary unit is j." : suggest(unit, sameLetters) || " To multiply, write *.";
      throw new ExpressionError(`${quote(unit)} is not a unit.${hint}`);
    }
    this.position++;
    return this.withUnit({ kind: "measure", amount, unit, power: this.unitPower() });
  }

  private unitPower(): number {
    if (this.peek().kind === "power") return superscriptValue(this.tokens[this.position++].text);
    if (!this.take("^")) return 1;
    const sign = this.take("-") ? -1 : 1;
    if (this.peek().kind !== "number") this.unexpected();
    return sign * parseFloat(this.tokens[this.position++].text);
  }
}

const CACHE_SIZE = 5000;
const cache = new Map<string, Expression>();

export function parseExpression(source: string): Expression {
  const cached = cache.get(source);
  if (cached) return cached;
  if (source.length > LIMITS.expressionLength) {
    throw new ExpressionError(`the expression is longer than ${LIMITS.expressionLength} characters.`);
  }
  if (source.trim() === "") throw new ExpressionError("the expression is empty.");
  const expression = new Parser(tokenize(source)).parse();
  if (cache.size >= CACHE_SIZE) cache.clear();
  cache.set(source, expression);
  return expression;
}

/** The names that an expression mentions, in the order written. One that cannot be parsed mentions none. */
export function namesIn(source: string): { name: string; start: number }[] {
  const collect = (node: Expression): { name: string; start: number }[] => {
    if (node.kind === "name") return [node];
    if (node.kind === "measure") return collect(node.amount);
    if (node.kind === "negate") return collect(node.operand);
    if (node.kind === "binary") return [...collect(node.left), ...collect(node.right)];
    return node.kind === "call" ? node.args.flatMap(collect) : [];
  };
  try {
    return collect(parseExpression(source));
  } catch (caught) {
    if (caught instanceof ExpressionError) return [];
    throw caught;
  }
}

/** The expression with each name replaced by the text that `replacement` gives for it, if any. */
export function substituteNames(source: string, replacement: (name: string) => string | undefined): string {
  return namesIn(source).reduceRight(
    (text, { name, start }) =>
      text.slice(0, start) + (replacement(name) ?? name) + text.slice(start + name.length),
    source,
  );
}
