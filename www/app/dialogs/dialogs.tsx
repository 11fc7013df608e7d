import { Dialog } from "../../ui";
import { dialog, showDialog } from "../display";
import { isStarted } from "../store";
import { Gallery } from "./gallery";
import { Help } from "./help";
import { Picture } from "./picture";
import { RecentExperiments } from "./recent";
import { Share } from "./share";

const DIALOGS = {
  examples: { title: "Examples", Content: Gallery, wide: true },
  recent: { title: "Recent experiments", Content: RecentExperiments, wide: false },
  share: { title: "Share", Content: Share, wide: false },
  picture: { title: "Export a picture", Content: Picture, wide: false },
  help: { title: "Help", Content: Help, wide: true },
};

export function Dialogs() {
  if (dialog.value === null || !isStarted.value) return null;
  const { title, Content, wide } = DIALOGS[dialog.value];
  return (
    <Dialog key={title} title={title} wide={wide} onClose={() => showDialog(null)}>
      <Content />
    </Dialog>
  );
}
