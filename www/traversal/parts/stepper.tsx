// The traversal's pseudocode and its stack, at one step.

import type { Decided, Frame, Pair, Rule } from "../../model";
import { format } from "../../ui";
import { verdictColor } from "./cells";
import { css } from "./inequality";
import "./parts.css";

type Code = readonly (readonly [id: string, indent: number, text: string])[];

const LOOP: Code = [
  ["roots", 0, "Interact(root, root)"],
  ["while", 0, "while the stack has a pair:"],
  ["pop", 1, "pop (T, S); open the larger"],
  ["split-target", 1, "for t in T: Interact(t, S)"],
  ["split-source", 1, "or s in S: Interact(T, s)"],
];

const MAC_FIRST: Code = [
  ["far", 1, "if the MAC passes: M2L"],
  ["near", 1, "elif two leaves: P2P"],
  ["split", 1, "else: push (T, S)"],
];

const INTERACT: Record<Rule, Code> = {
  adaptive: MAC_FIRST,
  fast: MAC_FIRST,
  paper: [
    ["near", 1, "if two leaves: P2P"],
    ["far", 1, "elif the MAC passes: M2L"],
    ["split", 1, "else: push (T, S)"],
  ],
};

/** The line that decided is lit, and the lines that called it are marked. */
export function Pseudocode({ frame, rule }: { frame: Frame; rule: Rule }) {
  const color = verdictColor(frame.step.verdict);
  const callers = [frame.opened?.verdict ?? "roots", frame.popped && "pop"];
  const lines: Code = [...LOOP, ["head", 0, "Interact(T, S):"], ...INTERACT[rule]];
  return (
    <ol class="pseudocode" aria-label="Pseudocode" style={{ "--lit": css(color) }}>
      {lines.map(([id, indent, text]) => (
        <li
          key={id}
          class={callers.includes(id) ? "caller" : id}
          aria-current={id === color ? "step" : undefined}
        >
          {"  ".repeat(indent) + text}
        </li>
      ))}
    </ol>
  );
}

/** How many pairs of the stack are shown, from its top. */
const MOST = 6;

/** The top comes first. In each pair, the cell that will be opened is underlined. */
export function Stack({ frame, onPick }: { frame: Frame; onPick: (pair: Pair) => void }) {
  const { stack, step } = frame;
  const isNew = ({ target, source }: Decided) => target === step.target && source === step.source;
  const top = stack.slice(-MOST).reverse();
  return (
    <div class="pair-stack">
      <h3>
        Stack{" "}
        <span class="note">
          {stack.length > MOST
            ? `top ${MOST} of ${stack.length} pairs`
            : format.counted(stack.length, "pair")}
        </span>
      </h3>
      <ol aria-label="Stack">
        {top.map((pair) => {
          const cell = (index: number, side: string) =>
            pair.verdict === `split-${side}` ? <u>{index}</u> : index;
          return (
            <li key={`${pair.target} ${pair.source}`} class={isNew(pair) ? "pushed" : undefined}>
              <button type="button" onClick={() => onPick([pair.target, pair.source])}>
                T {cell(pair.target, "target")}, S {cell(pair.source, "source")}
                {isNew(pair) && <span class="note"> pushed</span>}
              </button>
            </li>
          );
        })}
      </ol>
      {stack.length > 0 && (
        <p class="note">
          <u>Underlined</u> cells will open.
        </p>
      )}
    </div>
  );
}
