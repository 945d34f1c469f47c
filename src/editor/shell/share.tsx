import { Check, Copy, Download } from "lucide-react";
import { type ReactElement, useRef, useState } from "react";
import { formatCount } from "../../design/limits.ts";
import { editorState } from "../state/store.ts";
import { documents } from "../storage/documents.ts";
import { Button } from "../ui/button.tsx";
import { Dialog } from "../ui/dialog.tsx";
import { downloadDesign } from "../ui/download.ts";
import { Hint, Notice } from "../ui/layout.tsx";
import { useAsync } from "../ui/use-async.ts";

const makeLink = (): Promise<{ link: string; warning: string | undefined }> =>
  documents.call((api) => api.link(editorState().design, location.origin + location.pathname));

const IS_LOCAL = /^(localhost|127\.[\d.]+|\[::1\])$/.test(location.hostname);

export function Share(): ReactElement {
  const { value, failure } = useAsync(makeLink);
  const [copied, setCopied] = useState<boolean>();
  const field = useRef<HTMLInputElement>(null);

  async function copy(link: string): Promise<void> {
    field.current?.select();
    try {
      await navigator.clipboard.writeText(link);
      setCopied(true);
    } catch {
      setCopied(false);
    }
  }

  const save = (
    <Button icon={Download} onClick={() => downloadDesign(editorState().design)}>
      Save to a file
    </Button>
  );
  return (
    <Dialog title="Share a link" footer={save}>
      <Hint>
        The link holds the whole design as it is now. Nothing is uploaded, and whoever opens it gets their own
        copy.
      </Hint>
      {value && (
        <>
          <div className="inline">
            <label className="field-box grow">
              <input
                ref={field}
                readOnly
                aria-label="Link"
                value={value.link}
                onFocus={(event) => event.target.select()}
              />
            </label>
            <Button
              tone="primary"
              icon={copied ? Check : Copy}
              autoFocus
              onClick={() => void copy(value.link)}
            >
              {copied ? "Copied" : "Copy link"}
            </Button>
          </div>
          {copied === false && (
            <Notice severity="note">
              The browser did not allow copying. The link is selected: copy it with the keyboard.
            </Notice>
          )}
          {IS_LOCAL && (
            <Notice severity="note">
              This Etalon runs on your own computer, so the link works for others only if they run theirs at{" "}
              {location.host} too. A file opens anywhere.
            </Notice>
          )}
          {value.warning ? (
            <Notice severity="warning">{value.warning}</Notice>
          ) : (
            <Hint>{formatCount(value.link.length)} characters</Hint>
          )}
        </>
      )}
      {failure && <Notice severity="error">{failure}</Notice>}
    </Dialog>
  );
}
