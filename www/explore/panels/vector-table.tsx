import type { ComponentChildren } from "preact";
import { lengthUnit } from "../../app";
import type { Vec3 } from "../../model";
import { format } from "../../ui";
import { AXES } from "../look";
import { fieldUnit } from "../paint";

/** One vector, with a shared SI prefix or power of ten and as many decimals for each part. */
export function VectorRow({
  name,
  unit,
  of,
}: {
  name: string;
  unit: string;
  of: readonly number[];
}) {
  const largest = Math.max(...of.map(Math.abs));
  const thousands = largest > 0 ? Math.floor(Math.log10(largest) / 3) : 0;
  const isPlain = largest >= 0.01 && largest < 1000;
  const scale = isPlain ? 1 : 1000 ** thousands;
  const decimals =
    largest === 0 ? 0 : Math.min(3, Math.max(0, 2 - Math.floor(Math.log10(largest / scale))));
  const power = format.scientific(scale, 1).replace("1 × ", "");
  const scaled = ["A/m", "T", "N", "N m"].includes(unit)
    ? format.si(scale, unit).unit
    : `${scale === 1 ? "" : power} ${unit}`;
  return (
    <tr>
      <th scope="row">
        {name} <span class="unit">{scaled.trim() && `(${scaled.trim()})`}</span>
      </th>
      {AXES.map((axis, index) => (
        <td key={axis} class="value">
          {format.fixed(of[index] / scale, decimals)}
        </td>
      ))}
    </tr>
  );
}

export function AxesTable({ children }: { children: ComponentChildren }) {
  return (
    <table class="vectors">
      <thead>
        <tr>
          <td />
          {AXES.map((axis) => (
            <th key={axis} scope="col">
              {axis}
            </th>
          ))}
        </tr>
      </thead>
      <tbody>{children}</tbody>
    </table>
  );
}

/** A position in the body's unit, m, H in A/m and B in T, by component. */
export function VectorTable({
  position,
  m,
  h,
  b,
}: {
  position?: Vec3;
  m?: Vec3;
  h: Vec3;
  b?: Vec3;
}) {
  const { symbol, unit, factor } = fieldUnit();
  return (
    <AxesTable>
      {position && <VectorRow name="At" unit={lengthUnit.value} of={position} />}
      {m && <VectorRow name="m" unit="" of={m.map((part) => (Math.abs(part) < 1e-9 ? 0 : part))} />}
      <VectorRow name={symbol} unit={unit} of={h.map((part) => factor * part)} />
      {b && <VectorRow name="B" unit="T" of={b} />}
    </AxesTable>
  );
}
