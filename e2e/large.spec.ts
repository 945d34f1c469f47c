import { centreOf, expect, test } from "./editor.ts";

const COUNT = 500;
const names = Array.from({ length: COUNT }, (_, i) => `w${i}`);
const CHAIN = {
  instances: Object.fromEntries(names.map((name) => [name, { component: "waveguide" }])),
  connections: Object.fromEntries(names.slice(1).map((name, i) => [`${names[i]},P1`, `${name},P0`])),
  ports: { in: "w0,P0", out: `w${COUNT - 1},P1` },
  analyses: { spectrum: { type: "spectrum", wavelength: { start: 1.5, stop: 1.6, points: 101 } } },
  schematic: {
    parts: Object.fromEntries(
      names.map((name, i) => [name, { x: 120 * (i % 25), y: 60 * Math.floor(i / 25) }]),
    ),
  },
};

/** Runs in the page. React tells its developer tools of each commit, and flags the components that rendered. */
function watchRendersAndSolves() {
  const seen = { rendered: new Set<string>(), messages: 0 };
  const PERFORMED_WORK = 1;
  function visit(fiber, id) {
    const own = fiber.memoizedProps?.id;
    const item = typeof own === "string" && /^(part|wire|lead|port):/.test(own) ? own : id;
    if (item && typeof fiber.type === "function" && fiber.flags & PERFORMED_WORK) seen.rendered.add(item);
    if (fiber.child === fiber.alternate?.child) return;
    for (let child = fiber.child; child; child = child.sibling) visit(child, item);
  }
  const hook = {
    supportsFiber: true,
    inject: () => 1,
    onCommitFiberRoot: (_, root) => visit(root.current, ""),
  };
  Object.assign(window, { seen, __REACT_DEVTOOLS_GLOBAL_HOOK__: hook });
  const post = Reflect.get(Worker.prototype, "postMessage");
  Worker.prototype.postMessage = function (...message) {
    seen.messages++;
    Reflect.apply(post, this, message);
  };
}

test("dragging one part among 500 renders only it and its wires, and starts no solve", async ({ editor }) => {
  const { page } = editor;
  await page.addInitScript(watchRendersAndSolves);
  await editor.open(CHAIN);
  await expect(editor.parts).toHaveCount(COUNT);
  await expect.poll(async () => (await editor.traces()).length).toBe(1);
  await editor.part("w262").click();
  await expect(editor.field("Name")).toHaveValue("w262");

  await page.evaluate("seen.rendered.clear(), (seen.messages = 0)");
  const from = await centreOf(editor.part("w262"));
  await editor.drag(from, { x: from.x + 30, y: from.y + 20 });
  await expect(page.getByText("Saved in this browser")).toBeVisible();
  expect(await page.evaluate("[...seen.rendered].sort()")).toEqual([
    "part:w262",
    "wire:w261,P1",
    "wire:w262,P1",
  ]);
  expect(await page.evaluate("seen.messages")).toBe(0);
});
