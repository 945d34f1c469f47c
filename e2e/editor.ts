import { readFileSync } from "node:fs";
import { type Locator, type Page, test as base, expect } from "@playwright/test";
import { serveBuild } from "../scripts/serve-build.ts";
import { shareLink } from "../src/formats/link.ts";

export { expect };

export async function centreOf(locator: Locator) {
  const box = (await locator.boundingBox())!;
  return { x: box.x + box.width / 2, y: box.y + box.height / 2 };
}

/** Drives the editor as a user does: with the mouse, the keys and what is on the screen. */
export class Editor {
  constructor(
    readonly page: Page,
    readonly url: string,
  ) {}

  /** Console errors that a test causes on purpose. */
  readonly expectedFaults: RegExp[] = [];

  expectFault(message: RegExp) {
    this.expectedFaults.push(message);
  }

  get isFirefox() {
    return this.page.context().browser()?.browserType().name() === "firefox";
  }

  get canvas() {
    return this.page.getByRole("region", { name: "Schematic" });
  }

  get inspector() {
    return this.page.getByRole("complementary", { name: "Inspector" });
  }

  get results() {
    return this.page.getByRole("region", { name: "Results" });
  }

  get parts() {
    return this.canvas.locator(".react-flow__node-part");
  }

  get wires() {
    return this.canvas.locator("path.wire");
  }

  /** Opens the page, on a design if one is given. */
  async open(design?: object) {
    await this.page.goto(design ? shareLink({ version: 1, ...design } as never, this.url) : this.url);
    await expect(this.results).toBeVisible();
  }

  /** Opens a file of `examples/`. */
  openExample(name: string) {
    return this.open(
      JSON.parse(readFileSync(new URL(`../examples/${name}.etalon.json`, import.meta.url), "utf8")),
    );
  }

  async menu(name: string, item: string | RegExp) {
    await this.page.getByRole("navigation", { name: "Menus" }).getByRole("button", { name }).click();
    await this.page.getByRole("menuitem", { name: item }).click();
  }

  async addAnalysis(title: string) {
    await this.page.getByRole("button", { name: "Add an analysis" }).click();
    await this.page.getByRole("menuitem", { name: new RegExp(`^${title}`) }).click();
  }

  part(name: string) {
    return this.canvas.locator(`.react-flow__node[data-id="part:${name}"]`);
  }

  centreOfPart(name: string) {
    return centreOf(this.part(name));
  }

  /** "dc1,P0" is a part's port, and "in" the port of an external port's flag. */
  port(reference: string) {
    const [name, port] = reference.split(",");
    return this.canvas.locator(
      `.port[data-nodeid="${port ? "part" : "port"}:${name}"][data-handleid="${(port ?? "P0").replaceAll(" ", "%32;")}"]`,
    );
  }

  async drag(from: { x: number; y: number }, to: { x: number; y: number }) {
    await this.page.mouse.move(from.x, from.y);
    await this.page.mouse.down();
    await this.page.mouse.move(from.x + 3, from.y + 3);
    await this.page.mouse.move(to.x, to.y, { steps: 4 });
    await this.page.mouse.up();
  }

  /** A point on the canvas, from its top left corner. */
  async at(x: number, y: number) {
    const box = (await this.canvas.boundingBox())!;
    return { x: box.x + x, y: box.y + y };
  }

  async dragFromPalette(title: string, x: number, y: number) {
    const tile = this.page
      .getByRole("complementary", { name: "Components" })
      .getByRole("button", { name: title, exact: true });
    await tile.scrollIntoViewIfNeeded();
    await this.drag(await centreOf(tile), await this.at(x, y));
  }

  async wire(from: string, to: string) {
    await this.drag(await centreOf(this.port(from)), await centreOf(this.port(to)));
  }

  field(label: string) {
    return this.page
      .getByRole("textbox", { name: label, exact: true })
      .or(this.page.getByRole("combobox", { name: label, exact: true }));
  }

  async fill(label: string, text: string) {
    // In Firefox, Playwright's fill sets the value in a way that React does not notice.
    if (this.isFirefox) {
      await this.field(label).selectText();
      await this.page.keyboard.type(text);
    } else await this.field(label).fill(text);
    await this.field(label).press("Enter");
  }

  /** Drops files on the canvas. */
  async drop(files: { name: string; content: string | Uint8Array }[]) {
    const packed = files.map(({ name, content }) => ({
      name,
      base64: Buffer.from(content).toString("base64"),
    }));
    const dataTransfer = await this.page.evaluateHandle((all) => {
      const transfer = new DataTransfer();
      for (const { name, base64 } of all)
        transfer.items.add(new File([Uint8Array.from(atob(base64), (c) => c.charCodeAt(0))], name));
      return transfer;
    }, packed);
    const { x, y } = await centreOf(this.canvas);
    await this.canvas.dispatchEvent("drop", { dataTransfer, clientX: x, clientY: y });
  }

  /** The file that an action downloads. */
  async download(action: () => Promise<unknown>) {
    if (this.isFirefox) return this.intercept(action);
    const [download] = await Promise.all([this.page.waitForEvent("download"), action()]);
    return { name: download.suggestedFilename(), bytes: readFileSync(await download.path()) };
  }

  /** Catches a download in the page, as Firefox tells Playwright of none. */
  private async intercept(action: () => Promise<unknown>) {
    const caught = await this.page.evaluateHandle(() => {
      const create = URL.createObjectURL.bind(URL);
      const click = Reflect.get(HTMLElement.prototype, "click");
      let content: Blob;
      URL.createObjectURL = (blob) => create((content = blob as Blob));
      const file = new Promise<{ name: string; content: Blob }>((resolve) => {
        HTMLAnchorElement.prototype.click = function () {
          URL.createObjectURL = create;
          HTMLAnchorElement.prototype.click = click;
          resolve({ name: this.download, content });
        };
      });
      return { file };
    });
    await action();
    const { name, text } = await caught.evaluate(async ({ file }) => {
      const { name: fileName, content } = await file;
      const bytes = new Uint8Array(await content.arrayBuffer());
      return { name: fileName, text: Array.from(bytes, (byte) => String.fromCharCode(byte)).join("") };
    });
    return { name, bytes: Buffer.from(text, "latin1") };
  }

  /** The design, as it is saved to a file. */
  async design() {
    const { bytes } = await this.intercept(() => this.page.keyboard.press("Control+s"));
    return JSON.parse(bytes.toString());
  }

  /** The traces of a plot in the results, once it has been drawn. */
  async traces(index = 0): Promise<{ name: string; x: number[]; y: number[] }[]> {
    const plot = this.results.locator(".js-plotly-plot").nth(index);
    return plot.evaluate((element) =>
      ((element as unknown as { data?: { name: string; x?: number[]; y?: number[] }[] }).data ?? []).map(
        ({ name, x = [], y = [] }) => ({ name, x: [...x], y: [...y] }),
      ),
    );
  }
}

interface Fixtures {
  editor: Editor;
  /** Another tab of this browser, or with `clean` a browser that has never seen the editor. */
  newEditor: (options?: { clean?: boolean; viewport?: { width: number; height: number } }) => Promise<Editor>;
}

/** Every test runs against the production build, and fails on a console error or a request that leaves the page. */
export const test = base.extend<Fixtures, { served: string }>({
  served: [
    // oxlint-disable-next-line no-empty-pattern -- Playwright reads the fixtures that are needed from this pattern.
    async ({}, provide) => {
      const { url, stop } = await serveBuild();
      await provide(url);
      stop();
    },
    { scope: "worker" },
  ],
  newEditor: async ({ browser, context, served }, provide) => {
    const faults: string[] = [];
    const contexts = [context];
    await provide(async ({ clean, viewport } = {}) => {
      if (clean) contexts.push(await browser.newContext({ viewport, serviceWorkers: "block" }));
      const page = await contexts[clean ? contexts.length - 1 : 0].newPage();
      const editor = new Editor(page, served);
      const note = (fault: string) =>
        editor.expectedFaults.some((expected) => expected.test(fault)) || faults.push(fault);
      page.on("console", (message) => message.type() === "error" && note(`console: ${message.text()}`));
      // The first listener turns interception on, which a quick key could beat.
      page.on("filechooser", () => {});
      page.on("pageerror", (error) => note(`uncaught: ${error.stack}`));
      page.on("request", (request) => {
        if (![served, "blob:", "data:"].some((start) => request.url().startsWith(start)))
          faults.push(`outside request: ${request.url()}`);
      });
      return editor;
    });
    for (const other of contexts.slice(1)) await other.close();
    expect(faults).toEqual([]);
  },
  editor: async ({ newEditor }, provide) => provide(await newEditor()),
});
