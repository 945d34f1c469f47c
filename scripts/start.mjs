// Installs what is missing, builds, and serves the editor. Arguments, such as --port, go to the server.
import { pathToFileURL } from "node:url";
import { ROOT, installIfNeeded, npm } from "./npm.mjs";

installIfNeeded();
npm("run", "--silent", "build");
await import(pathToFileURL(`${ROOT}dist/node/cli.js`).href);
