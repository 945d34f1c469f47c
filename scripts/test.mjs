// Installs what is missing, builds, and runs the unit tests and then the browser tests.
import { installIfNeeded, npm } from "./npm.mjs";

installIfNeeded();
for (const script of ["build", "test:unit", "test:browser"]) npm("run", "--silent", script);
