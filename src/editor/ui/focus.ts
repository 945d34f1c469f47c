// The page is divided into regions, the elements with `data-region`. F6 steps through them.

const REGION = "[data-region]";
const CONTROL = 'button:enabled, input:enabled, select:enabled, textarea, summary, [tabindex="0"]';

const lastIn = new WeakMap<Element, HTMLElement>();
/** What last had the focus in any region, and then all that stood around it. */
let lineage: HTMLElement[] = [];
let cameByKey = false;

const canFocus = (element: HTMLElement): boolean =>
  !element.matches(":disabled") && element.checkVisibility();

/** Where the focus goes in a region: where it last was, or on the drawing, or on the first control. */
function entryOf(region: HTMLElement): HTMLElement | undefined {
  const drawings = region.matches("[tabindex]")
    ? [region]
    : region.querySelectorAll<HTMLElement>("[role=application][tabindex]");
  return [lastIn.get(region), ...drawings, ...region.querySelectorAll<HTMLElement>(CONTROL)].find(
    // What had the focus only on loan cannot take it again.
    (element) =>
      element?.closest(REGION) === region &&
      element.matches(`${CONTROL}, a, [tabindex]`) &&
      canFocus(element),
  );
}

export function focusNextRegion(direction: 1 | -1): void {
  const regions = [...document.querySelectorAll<HTMLElement>(REGION)];
  if (direction < 0) regions.reverse();
  const now = regions.indexOf(lineage.find((element) => element.matches(REGION) && element.isConnected)!);
  for (const region of [...regions.slice(now + 1), ...regions.slice(0, now + 1)]) {
    const entry = entryOf(region);
    if (entry) return entry.focus();
  }
}

/** If nothing has the focus, gives it back to what last had it, or to the nearest thing around that which is left. */
export function restoreFocus(): void {
  const { activeElement: active, body } = document;
  if (
    (active !== body && !active?.matches(":disabled")) ||
    document.querySelector("[role=dialog], [role=menu]")
  )
    return;
  const element = lineage.find(canFocus);
  if (!element) return;
  if (element.tabIndex < 0 && !element.hasAttribute("tabindex")) {
    element.tabIndex = -1;
    element.addEventListener("blur", () => element.removeAttribute("tabindex"), { once: true });
  }
  element.focus({ preventScroll: true });
}

/** If the keyboard was on a control of `holder` that has gone, as Run gives way to Cancel, moves it to the first button left. */
export function passFocusOn(holder: HTMLElement): void {
  if (!cameByKey || !lineage.includes(holder) || canFocus(lineage[0])) return;
  if (document.activeElement === document.body || document.activeElement === lineage[0])
    holder.querySelector<HTMLElement>("button:enabled")?.focus();
}

function note(focused: HTMLElement): void {
  const region = focused.closest(REGION);
  if (!region) return;
  lastIn.set(region, focused);
  lineage = [focused];
  cameByKey = focused.matches(":focus-visible");
  // A region that takes the focus itself does so for all that goes from it.
  let around = region.matches("[tabindex]") ? (region as HTMLElement) : focused.parentElement;
  for (; around; around = around.parentElement) lineage.push(around);
}

/** As `focus`, but it also works from a dialog that is closing, which still holds on to the focus. */
export function giveFocus(element: HTMLElement | null | undefined): void {
  if (!element) return;
  note(element);
  element.focus();
}

/** Keeps the keyboard's place when a key removes or disables the control that had the focus. */
export function watchFocus(): void {
  document.addEventListener(
    "focusin",
    ({ target }) => target instanceof Element && note(target as HTMLElement),
  );
  document.addEventListener("keyup", () => lineage.length > 0 && !canFocus(lineage[0]) && restoreFocus());
}
