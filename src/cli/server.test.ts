import { once } from "node:events";
import { mkdirSync, mkdtempSync, rmSync, symlinkSync, writeFileSync } from "node:fs";
import { request } from "node:http";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { afterAll, expect, it } from "vitest";
import { serveFolder } from "./server.ts";

const root = mkdtempSync(join(tmpdir(), "etalon-"));
for (const folder of ["app/assets", "app-notes"]) mkdirSync(join(root, folder), { recursive: true });
for (const file of ["app/index.html", "app/assets/a b.js", "app/.hidden", "app-notes/notes.txt"]) {
  writeFileSync(join(root, file), file);
}
symlinkSync(join(root, "app-notes"), join(root, "app/linked"), "junction");
const server = await serveFolder(join(root, "app"), 0);
afterAll(() => {
  server.close();
  rmSync(root, { recursive: true });
});

async function ask(path, method = "GET") {
  const { address: host, port } = server.address();
  const [response] = await once(request({ host, port, path, method, agent: false }).end(), "response");
  response.resume();
  return [response.statusCode, response.headers["content-type"]];
}

it("serves the app's files on loopback, to be read only", async () => {
  expect(server.address().address).toBe("127.0.0.1");
  expect(await ask("/?example=mzi")).toEqual([200, "text/html; charset=utf-8"]);
  expect(await ask("/assets/a%20b.js", "HEAD")).toEqual([200, "text/javascript; charset=utf-8"]);
  expect((await ask("/", "POST"))[0]).toBe(405);
});

it.each([
  "/../app-notes/notes.txt",
  "/%2e%2e%2fapp-notes/notes.txt",
  "/linked/notes.txt",
  "/.hidden",
  "/assets",
  "/%",
  "/%00",
])("has nothing at %s", async (path) => expect((await ask(path))[0]).toBe(404));
