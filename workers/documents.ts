import { expose } from "comlink";
import { type DesignReading, readDesign } from "../src/design/read.ts";
import type { Design } from "../src/design/schema.ts";
import "../src/editor/engine/transfer-errors.ts";
import { prepareForEditing } from "../src/editor/storage/prepare.ts";
import { linkLengthWarning, readShareFragment, shareLink } from "../src/formats/link.ts";
import { layOut } from "../src/schematic/layout.ts";

const prepared = ({ design, problems }: DesignReading): DesignReading => ({
  design: prepareForEditing(design),
  problems,
});

const api = {
  read: (json: unknown): DesignReading => prepared(readDesign(json)),
  readLink: (fragment: string): DesignReading => prepared(readShareFragment(fragment)),
  prepare: prepareForEditing,
  layOut,
  link(design: Design, base: string): { link: string; warning: string | undefined } {
    const link = shareLink(design, base);
    return { link, warning: linkLengthWarning(link) };
  },
};

export type DocumentsApi = typeof api;
expose(api);
