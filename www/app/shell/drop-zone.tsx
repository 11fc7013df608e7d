import { useEffect, useState } from "preact/hooks";
import { Icon } from "../../ui";
import { openFiles } from "../files";

/** Lets files be dropped anywhere on the page. */
export function DropZone() {
  const [isOver, setOver] = useState(false);
  useEffect(() => {
    const abort = new AbortController();
    const onFiles = (name: "dragover" | "dragleave" | "drop", act: (event: DragEvent) => void) => {
      const listener = (event: DragEvent) => {
        if (!event.dataTransfer?.types.includes("Files")) return;
        event.preventDefault();
        act(event);
      };
      addEventListener(name, listener, { signal: abort.signal });
    };
    onFiles("dragover", () => setOver(true));
    onFiles("dragleave", (event) => setOver(event.relatedTarget !== null));
    onFiles("drop", (event) => {
      setOver(false);
      void openFiles([...(event.dataTransfer?.files ?? [])]);
    });
    return () => abort.abort();
  }, []);
  if (!isOver) return null;
  return (
    <div class="drop-zone">
      <Icon name="open" />
      <strong>Drop a mesh, an experiment, a CSV table or a trace</strong>
      <span>It is read on this device. Nothing is uploaded.</span>
    </div>
  );
}
