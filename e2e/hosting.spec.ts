import { appendFileSync, cpSync, mkdtempSync, rmSync } from "node:fs";
import type { AddressInfo } from "node:net";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { gzipSync } from "node:zlib";
import { addressAt, serveFolder } from "../src/cli/server.ts";
import { Editor, expect, test } from "./editor.ts";

test.describe(() => {
  test.use({ serviceWorkers: "allow" });

  test("from a sub-path of a static host, it updates without losing work, and works offline", async ({
    page,
  }) => {
    const root = mkdtempSync(join(tmpdir(), "etalon-host-"));
    cpSync("dist/editor", join(root, "tools/etalon"), { recursive: true });
    const server = await serveFolder(root, 0);
    const stop = () => server.close().closeAllConnections();
    try {
      const editor = new Editor(page, `${addressAt((server.address() as AddressInfo).port)}tools/etalon/`);
      await editor.open();
      await page.waitForFunction(() => navigator.serviceWorker.controller);

      appendFileSync(join(root, "tools/etalon/sw.js"), "\n// Another version.");
      await page.evaluate(
        "navigator.serviceWorker.ready.then((registration) => registration.update()).then(() => 0)",
      );
      await editor.fill("Value of dL", "66");
      await Promise.all([page.waitForEvent("load"), page.getByRole("button", { name: "Update" }).click()]);
      await expect(editor.field("Value of dL")).toHaveValue("66");

      stop();
      await page.reload();
      await expect(editor.field("Value of dL")).toHaveValue("66");
      await page.getByRole("button", { name: "Examples" }).click();
      await page.getByRole("button", { name: /4 × 4/ }).click();
      await expect.poll(async () => (await editor.traces()).length).toBe(4);
    } finally {
      stop();
      rmSync(root, { recursive: true });
    }
  });
});

test("the canvas appears after at most 350 kB of script, with the panels, Plotly and the solvers held back", async ({
  editor,
  context,
}) => {
  let bytes = 0;
  await context.route("**/*.js", async (route) => {
    if (/\/(panels|plotly|spectrum|engine)-[^/]+$/.test(route.request().url())) return;
    const response = await route.fetch();
    bytes += gzipSync(await response.body()).length;
    await route.fulfill({ response });
  });
  await editor.page.goto(editor.url, { waitUntil: "commit" });
  await expect(editor.parts).toHaveCount(4);
  expect(bytes).toBeLessThan(350e3);
  await context.unrouteAll({ behavior: "ignoreErrors" });
});
