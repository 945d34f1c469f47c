import { spawn } from "node:child_process";
import { fileURLToPath } from "node:url";

const CLI = fileURLToPath(new URL("../dist/node/cli.js", import.meta.url));

/** Serves the production build with the built CLI, on a free port. */
export function serveBuild(): Promise<{ url: string; stop: () => void }> {
  const server = spawn(process.execPath, [CLI, "--port", "0"], { stdio: ["ignore", "pipe", "inherit"] });
  return new Promise((resolve, reject) => {
    server.on("exit", () => reject(new Error("The editor could not be served. Run `npm run build` first.")));
    server.stdout.on("data", (chunk: Buffer) => {
      const url = /http:\/\/\S+\//.exec(chunk.toString())?.[0];
      if (url) resolve({ url, stop: () => void server.kill() });
    });
  });
}
