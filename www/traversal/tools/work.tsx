// What is slow about the traversal on show.

import type { TraceProfile } from "../../model";
import { Fold, format, Note, Section, Table } from "../../ui";
import { noun } from "../shown";
import { inspectPair, set } from "../state";
import { nameOf, points } from "../widgets";

export function WorkPanel({ profile: { lists, leaves, acceptable } }: { profile: TraceProfile }) {
  const head = ["Source level", "Cell pairs", `Pairs of ${noun.value.many}`];
  return (
    <Section title="Where the work is">
      {lists.map(({ name, pairs, by_level }, index) => (
        <Fold key={index} title={name} summary={format.counted(pairs, "cell pair")}>
          <Table class="figures" label={`Work of ${name}`} head={head}>
            {by_level.slice(0, 60).map(([level, ...counts]) => (
              <tr key={level}>
                <th scope="row">{level}</th>
                <td>{format.count(counts[0])}</td>
                <td>{format.count(counts[1])}</td>
              </tr>
            ))}
          </Table>
        </Fold>
      ))}
      {leaves.map(({ count, empty, least, median, most, fullest }, tree) => (
        <Note key={fullest}>
          {format.count(count - empty)} {leaves.length > 1 && ["target", "source"][tree]} leaves
          hold from {least} to{" "}
          <button
            type="button"
            class="inline"
            title={`Cell ${nameOf(fullest)}`}
            onClick={() => set({ tool: "sources", cell: fullest, pair: null })}
          >
            {points(most)}
          </button>
          , and the median one {median}.{empty > 0 && ` ${format.count(empty)} more are empty.`}
        </Note>
      ))}
      {acceptable.map(({ list, pairs, point_pairs, largest }) => (
        <Note key={list}>
          The rule of {list} would have accepted {format.counted(pairs, "near pair")}, which sum{" "}
          {format.count(point_pairs)} pairs of {noun.value.many}.{" "}
          <button type="button" class="inline" onClick={() => inspectPair(largest)}>
            Show the largest
          </button>
        </Note>
      ))}
    </Section>
  );
}
