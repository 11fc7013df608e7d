import { useEffect, useRef, useState } from "preact/hooks";
import type { Link } from "../../model";
import { Button, Message, Note } from "../../ui";
import { active } from "../active-mode";
import { withPageWords } from "../address";
import { exportFile } from "../files";
import { snapshot } from "../snapshot";
import { client } from "../solver";

interface CopyableProps {
  label: string;
  text: string;
  action: string;
  primary?: boolean;
}

function Copyable({ label, text, action, primary }: CopyableProps) {
  const box = useRef<HTMLTextAreaElement>(null);
  const [outcome, setOutcome] = useState("");
  const copy = async () => {
    try {
      await navigator.clipboard.writeText(text);
      setOutcome("Copied.");
    } catch {
      box.current?.select();
      setOutcome("The browser keeps the page from copying. The text is selected for you to copy.");
    }
  };
  return (
    <>
      <textarea
        ref={box}
        aria-label={label}
        rows={3}
        readOnly
        value={text}
        onFocus={(event) => event.currentTarget.select()}
      />
      <div class="row">
        <Button label={action} icon="copy" kind={primary ? "primary" : "plain"} onClick={copy} />
        <span class="note" role="status">
          {outcome}
        </span>
      </div>
    </>
  );
}

function fullAddress(address: string, extra: Record<string, string>): string {
  return new URL(withPageWords(address, extra), location.href).href;
}

/** The browser has already percent-encoded quotes and angle brackets in `source`. */
function embedSnippet(source: string): string {
  const attributes = 'title="Tetrapole" width="100%" height="560" style="border: 0"';
  return `<iframe src="${source.replaceAll("&", "&amp;")}" ${attributes}></iframe>`;
}

function Missing({ from }: { from: string }) {
  const missing = active.value?.parts.flatMap((part) => part.missingFromLinks?.() ?? []) ?? [];
  if (missing.length === 0) return null;
  const remedy = `Send ${missing.length > 1 ? "those" : "that"} separately.`;
  return <Message text={`The ${from} does not hold ${missing.join(" or ")}. ${remedy}`} />;
}

export function Share() {
  const [link, setLink] = useState<Link>();
  useEffect(() => {
    const failed = (error: Error) => setLink({ refusal: error.message });
    client.request("link", null, { experiment: snapshot() }).then(setLink, failed);
  }, []);
  if (!link) return <Note>Making the link…</Note>;
  if ("refusal" in link) {
    return (
      <>
        <Message text={link.refusal} />
        <Note>The file holds the mesh, the magnetization, the settings and the camera.</Note>
        <Missing from="file" />
        <div class="row">
          <Button
            label="Save the experiment file"
            icon="export"
            kind="primary"
            onClick={() => exportFile("experiment")}
          />
        </div>
      </>
    );
  }
  return (
    <>
      <Note>The link holds the experiment and the camera. Nothing is uploaded.</Note>
      <Missing from="link" />
      <Copyable label="Link" text={fullAddress(link.address, {})} action="Copy link" primary />
      <h3>Embed</h3>
      <Note>Shows this view alone in another page, such as a course site.</Note>
      <Copyable
        label="Embed snippet"
        text={embedSnippet(fullAddress(link.address, { embed: "1" }))}
        action="Copy snippet"
      />
    </>
  );
}
