import { once } from "node:events";
import { readFile, realpath } from "node:fs/promises";
import { type IncomingMessage, type Server, type ServerResponse, createServer } from "node:http";
import { extname, join, sep } from "node:path";
import { own } from "../design/names.ts";

const HOST = "127.0.0.1";
export const DEFAULT_PORT = 1550;

export const addressAt = (port: number): string => `http://${HOST}:${port}/`;

const MEDIA_TYPES: Readonly<Record<string, string>> = {
  ".html": "text/html; charset=utf-8",
  ".js": "text/javascript; charset=utf-8",
  ".css": "text/css; charset=utf-8",
  ".txt": "text/plain; charset=utf-8",
  ".md": "text/plain; charset=utf-8",
  ".json": "application/json",
  ".webmanifest": "application/manifest+json",
  ".wasm": "application/wasm",
  ".svg": "image/svg+xml",
  ".png": "image/png",
  ".ico": "image/x-icon",
  ".woff2": "font/woff2",
};

/** The file that a request names, unless it is hidden or lies outside the folder, by a link or otherwise. */
async function findFile(folder: string, url: string): Promise<{ path: string; body: Buffer } | undefined> {
  try {
    const wanted = decodeURIComponent(url.split("?", 1)[0]).replace(/\/$/, "/index.html");
    if (/(^|[/\\])\./.test(wanted)) return undefined;
    const [root, path] = await Promise.all([realpath(folder), realpath(join(folder, wanted))]);
    return path.startsWith(root + sep) ? { path, body: await readFile(path) } : undefined;
  } catch {
    return undefined;
  }
}

async function answer(folder: string, request: IncomingMessage, response: ServerResponse): Promise<void> {
  if (request.method !== "GET" && request.method !== "HEAD") {
    response.writeHead(405, { Allow: "GET, HEAD" }).end();
    return;
  }
  const file = await findFile(folder, request.url ?? "/");
  const { path, body } = file ?? { path: "404.txt", body: Buffer.from("Not found\n") };
  response.writeHead(file ? 200 : 404, {
    "Content-Type": own(MEDIA_TYPES, extname(path)) ?? "application/octet-stream",
    "Content-Length": body.length,
    "Cache-Control": "no-cache",
    "X-Content-Type-Options": "nosniff",
  });
  response.end(body);
}

/** Serves one folder's files on loopback. Rejects when the port cannot be had. */
export async function serveFolder(folder: string, port: number): Promise<Server> {
  const server = createServer((request, response) => void answer(folder, request, response));
  await once(server.listen(port, HOST), "listening");
  return server;
}
