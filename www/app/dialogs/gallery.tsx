import { runTask } from "../activity";
import { showDialog } from "../display";
import { EXAMPLES, type Example, exampleStates } from "../examples";
import pictures from "../examples/pictures.webp";
import { openExperiment, openWords } from "../snapshot";
import { client } from "../solver";
import { experiment } from "../store";

const assetAddress = (path: string) => new URL(path, import.meta.url).href;

async function open({ title, words, file, view }: Example): Promise<void> {
  showDialog(null);
  if (!file) {
    await openWords(words, view);
    exampleStates.add(JSON.stringify(experiment.peek().magnetization));
    return;
  }
  await runTask(`Opening ${file.name}`, async ({ signal }) => {
    const response = await fetch(assetAddress(file.path), { signal }).catch(() => undefined);
    if (!response?.ok)
      throw new Error(`The mesh of "${title}" did not load. Check the connection.`);
    const mesh = new File([await response.blob()], file.name);
    const opened = await client.open([mesh], {
      experiment: await client.fromAddress(words),
      signal,
    });
    const { threads } = experiment.peek();
    if ("experiment" in opened) openExperiment({ ...opened.experiment, threads, view });
  });
}

export function Gallery() {
  const tile = (index: number) => ({
    backgroundImage: `url("${assetAddress(pictures)}")`,
    backgroundPositionY: `${(100 * index) / (EXAMPLES.length - 1)}%`,
  });
  return (
    <div class="gallery">
      {EXAMPLES.map((example, index) => (
        <button key={example.title} type="button" onClick={() => open(example)}>
          <span class="tile" style={tile(index)} />
          <strong>{example.title}</strong>
          <span class="note">{example.about}</span>
        </button>
      ))}
    </div>
  );
}
