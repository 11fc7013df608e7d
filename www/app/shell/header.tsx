import { Button, Icon, Menu } from "../../ui";
import { problem } from "../activity";
import { showDialog } from "../display";
import { exportItems, openFiles } from "../files";
import { MODES } from "../modes";
import { OPEN_INPUT } from "../shortcuts";
import { isStarted, modeId, setMode } from "../store";

function Logo() {
  return (
    <svg class="logo" viewBox="0 0 32 32" aria-hidden="true">
      <path d="M15 2 2 24l17 6z" fill="#c8453b" />
      <path d="M16.6 2.4 30 21.5l-9.4 8z" fill="#3573b9" />
    </svg>
  );
}

function switchTo(id: string): void {
  if (!isStarted.peek()) return;
  problem.value = null;
  setMode(id);
}

function Tabs() {
  return (
    <nav class="tabs" aria-label="Modes">
      {MODES.filter(({ label }) => label).map(({ id, label }) => (
        <button
          key={id}
          type="button"
          aria-current={id === modeId.value ? "page" : undefined}
          onClick={() => switchTo(id)}
        >
          {label}
        </button>
      ))}
    </nav>
  );
}

/** The page's first file input. It has no `accept`, since files are recognised by content. */
function Open() {
  return (
    <label class="button quiet open">
      <Icon name="open" />
      <span class="button-text">Open</span>
      <input
        id={OPEN_INPUT}
        type="file"
        multiple
        title="Open a mesh, an experiment, a CSV table or a trace"
        onChange={({ currentTarget }) => {
          void openFiles([...(currentTarget.files ?? [])]);
          // Lets the same file be opened again after it has been edited.
          currentTarget.value = "";
        }}
      />
    </label>
  );
}

function Export() {
  return <Menu label="Export" icon="export" items={exportItems()} />;
}

export function Header() {
  return (
    <header class="header">
      <h1>
        <Logo />
        <span>Tetrapole</span>
      </h1>
      <Tabs />
      <div class="actions">
        <Button
          label="Examples"
          icon="gallery"
          kind="quiet"
          onClick={() => showDialog("examples")}
        />
        <Open />
        <Button label="Recent" icon="clock" kind="quiet" onClick={() => showDialog("recent")} />
        <Export />
        <Button label="Share" icon="share" kind="quiet" onClick={() => showDialog("share")} />
        <Button label="Help" icon="help" iconOnly kind="quiet" onClick={() => showDialog("help")} />
      </div>
    </header>
  );
}
