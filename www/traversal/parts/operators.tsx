// The five operators, one link at a time.

import type { Chain, ChainLink } from "../../model";
import { format, Value } from "../../ui";
import { css } from "./inequality";
import "./parts.css";

export const OPERATOR_NOTES: Record<ChainLink["operator"], string> = {
  P2M: "The source becomes a multipole expansion about its leaf's centre.",
  M2M: "The multipole moves to the parent's centre, and loses none of its terms.",
  M2L: "The multipole becomes a local expansion about the target cell's centre.",
  L2L: "The local expansion moves to the child's centre. This is exact: the value stays.",
  L2P: "The local expansion is summed at the target.",
  P2P: "These two are near, so the source is summed exactly, with no expansion.",
};

const isMultipole = ({ operator }: ChainLink) => operator.endsWith("M");

interface LinksProps {
  chain: Chain;
  current: number;
  onPick: (link: number) => void;
}

/** A button per link, with the value that its expansion gives at the target. */
export function Links({ chain: { links, exact }, current, onPick }: LinksProps) {
  return (
    <ol class="links" aria-label="Operators">
      {links.map((link, index) => (
        <li key={index} style={{ "--side": css(isMultipole(link) ? "far" : "target") }}>
          <button
            type="button"
            aria-current={index === current ? "step" : undefined}
            onClick={() => onPick(index)}
          >
            <strong>{link.operator}</strong>
            <span class="value">{format.spoken(format.si(link.value, "A", 5))}</span>
            <span class="note">
              off by <Value value={format.scientific(Math.abs(link.value / exact - 1))} />
            </span>
          </button>
        </li>
      ))}
    </ol>
  );
}

const DECADES = 6;

function caption(link: ChainLink): string {
  if (link.operator === "L2P") return "Each term's share of the value";
  return isMultipole(link)
    ? "Multipole coefficients, as potentials at the cell's radius"
    : "Local coefficients, as potentials at the cell's radius";
}

/** A bar per coefficient, grouped by degree: up if positive, and as long as its logarithm. */
export function Coefficients({ chain, link }: { chain: Chain; link: ChainLink }) {
  const largest = link.coefficients.reduce((most, value) => Math.max(most, Math.abs(value)), 0);
  const height = (value: number) =>
    Math.max(0, 1 + Math.log10(Math.abs(value / largest)) / DECADES) || 0;
  const terms = chain.terms.map((powers, at) => ({ powers, value: link.coefficients[at] }));
  const degreeOf = ({ powers: [x, y, z] }: (typeof terms)[number]) => x + y + z;
  const degrees = [...new Set(terms.map(degreeOf))].map((degree) =>
    terms.filter((term) => degreeOf(term) === degree),
  );
  const amperes = (value: number) => format.spoken(format.si(value, "A"));
  return (
    <figure class="coefficients" style={{ "--side": css(isMultipole(link) ? "far" : "target") }}>
      <div class="degrees" aria-hidden="true">
        {degrees.map((group, degree) => (
          <div key={degree} style={{ flexGrow: group.length + 2 }}>
            <div class="bars">
              {group.map(({ powers, value }) => (
                <span
                  key={powers.join()}
                  title={`n = (${powers.join(", ")}): ${amperes(value)}`}
                  style={{ "--height": Math.sign(value) * height(value) }}
                />
              ))}
            </div>
            {degree}
          </div>
        ))}
      </div>
      <figcaption class="note">
        {caption(link)}, by degree. Up is positive; the bars span {DECADES} decades below{" "}
        {amperes(largest)}.
      </figcaption>
    </figure>
  );
}
