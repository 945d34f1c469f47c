import { existsSync } from "node:fs";
import type { AddressInfo } from "node:net";
import { join } from "node:path";
import { fail } from "../../design/problem.ts";
import type { Command } from "../command.ts";
import { systemReason } from "../files.ts";
import { EDITOR_FOLDER } from "../package-files.ts";
import { DEFAULT_PORT, addressAt, serveFolder } from "../server.ts";
import { print } from "../terminal.ts";

export const serve: Command = {
  name: "serve",
  summary: "Serve the editor to this computer only",
  operands: [],
  options: [{ name: "port", value: "N", help: `Port to listen on, or 0 for any (default: ${DEFAULT_PORT})` }],
  details: ["A browser keeps saved designs apart for each port."],
  async run(args) {
    const port = args.integer("port", 0, 65535) ?? DEFAULT_PORT;
    if (!existsSync(join(EDITOR_FOLDER, "index.html"))) {
      fail("not-built", 'The editor has not been built. Run "npm run build" first.');
    }
    // Moving to a free port unasked would hide the user's saved designs.
    const server = await serveFolder(EDITOR_FOLDER, port).catch((caught: unknown) =>
      fail("port", `Cannot listen on port ${port}: ${systemReason(caught)}. Choose another with --port.`),
    );
    await print([
      `Etalon is at ${addressAt((server.address() as AddressInfo).port)}`,
      "Press Ctrl+C to stop.",
    ]);
  },
};
