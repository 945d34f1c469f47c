import { writeDesign } from "../../design/read.ts";
import type { Design } from "../../design/schema.ts";

/** A name that is safe as a file's, on every system. */
export const fileStem = (name: string): string =>
  name.replace(/[^\p{L}\p{N}._-]+/gu, "-").replace(/^[-.]+|-+$/g, "") || "design";

export function downloadUrl(fileName: string, url: string): void {
  Object.assign(document.createElement("a"), { href: url, download: fileName }).click();
}

export function download(fileName: string, content: BlobPart, type = "text/plain"): void {
  const url = URL.createObjectURL(new Blob([content], { type }));
  downloadUrl(fileName, url);
  setTimeout(() => URL.revokeObjectURL(url), 60_000);
}

/** Asks for files. Gives none when the user cancels. */
export function chooseFiles(): Promise<File[]> {
  return new Promise((resolve) => {
    const input = Object.assign(document.createElement("input"), { type: "file", multiple: true });
    input.addEventListener("change", () => resolve([...(input.files ?? [])]));
    input.addEventListener("cancel", () => resolve([]));
    input.click();
  });
}

export const downloadDesign = (design: Design): void =>
  download(`${fileStem(design.name)}.etalon.json`, writeDesign(design), "application/json");
