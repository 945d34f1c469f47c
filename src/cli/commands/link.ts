import { quote } from "../../design/problem.ts";
import { linkLengthWarning, shareLink } from "../../formats/link.ts";
import { type Command, usageError } from "../command.ts";
import { SOURCE_HELP, loadDesign } from "../load-design.ts";
import { DEFAULT_PORT, addressAt } from "../server.ts";
import { SET_OPTION } from "../set-option.ts";
import { print, printWarnings } from "../terminal.ts";

const DEFAULT_BASE = addressAt(DEFAULT_PORT);

export const link: Command = {
  name: "link",
  summary: "Print a share link that holds a design",
  operands: ["FILE"],
  rest: "DATA",
  options: [
    { name: "base", value: "URL", help: `Where the editor is (default: ${DEFAULT_BASE})` },
    SET_OPTION,
  ],
  details: SOURCE_HELP,
  async run(args) {
    const base = args.text("base") ?? DEFAULT_BASE;
    if (!/^(https?|file):\/\//i.test(base) || !URL.canParse(base)) {
      usageError(`--base takes a whole address, such as https://example.org/etalon/, not ${quote(base)}.`);
    }
    const { design, warnings } = await loadDesign(args);
    const address = shareLink(design, new URL(base).href);
    await print([address]);
    printWarnings(warnings);
    const warning = linkLengthWarning(address);
    if (warning) printWarnings([warning]);
  },
};
