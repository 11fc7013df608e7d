import { showDialog } from "../display";
import { EXAMPLES, type Example } from "../examples";
import { openWords } from "../snapshot";

function open({ words, view }: Example): void {
  showDialog(null);
  void openWords(words, view);
}

export function Gallery() {
  return (
    <div class="gallery">
      {EXAMPLES.map((example) => (
        <button key={example.title} type="button" onClick={() => open(example)}>
          <strong>{example.title}</strong>
          <span class="note">{example.about}</span>
        </button>
      ))}
    </div>
  );
}
