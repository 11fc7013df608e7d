import { format, Icon, Value } from "../../ui";
import { remark, tasks } from "../activity";
import { isEmbedded } from "../display";
import { cancel, client, isSolving, progress, solved } from "../solver";

function Count({ name, value, of }: { name: string; value: number; of: string }) {
  return (
    <span class={`count ${name}`}>
      <Value value={format.count(value)} output={[name, value]} /> {of}
    </span>
  );
}

function Counts() {
  if (!solved.value) return null;
  const { vertices, tets, threads } = solved.value.summary;
  const reason = threads === 1 ? client.runtime?.reason : undefined;
  return (
    <>
      <Count name="vertices" value={vertices} of={tets > 0 ? "vertices" : "atoms"} />
      <Count name="tets" value={tets} of="tetrahedra" />
      <Count name="threads" value={threads} of={threads === 1 ? "thread" : "threads"} />
      {reason && (
        <span class="reason" title={reason}>
          {reason}
        </span>
      )}
    </>
  );
}

function Activity() {
  const solving = isSolving.value ? { label: "Solving", progress: progress.value } : undefined;
  const busy = solving ?? tasks.value.at(-1);
  if (!busy) return <span class="activity">{remark.value}</span>;
  return (
    <span class="activity busy">
      <span class="doing">{[busy.label, busy.progress?.stage].filter(Boolean).join(": ")}</span>
      <progress aria-label={busy.label} value={busy.progress?.fraction ?? 0} />
      <button type="button" onClick={cancel}>
        Cancel
      </button>
    </span>
  );
}

function withoutEmbedding(): string {
  return location.href.replace(/([?&])embed(=[^&#]*)?&?/, "$1");
}

/** The address changes without a new render, so the link reads it when it is about to be used. */
function FullPageLink() {
  const refresh = ({ currentTarget }: { currentTarget: HTMLAnchorElement }) => {
    currentTarget.href = withoutEmbedding();
  };
  return (
    <a href={withoutEmbedding()} target="_blank" rel="noopener" onClick={refresh} onFocus={refresh}>
      Open in Tetrapole <Icon name="external" />
    </a>
  );
}

export function StatusLine() {
  return (
    <footer class="status">
      <Counts />
      <Activity />
      <span class="unseen" role="status">
        {remark.value ?? (solved.value && !isSolving.value ? "Solved" : "")}
      </span>
      {isEmbedded && <FullPageLink />}
    </footer>
  );
}
