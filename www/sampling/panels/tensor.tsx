import { computed } from "@preact/signals";
import { client, solved } from "../../app";
import type { Tensor } from "../../model";
import { format, Note, Readout, Table } from "../../ui";
import { answerTo } from "../answer";
import { settings } from "../settings";
import { Group } from "./group";

const AXES = ["x", "y", "z"];

/** The tensor belongs to the body, its materials and the solver: a new m leaves it as it is. */
const ms = computed(() => solved.value?.ms);
const inputs = computed(() => {
  const { body, unit, solver } = solved.value?.experiment ?? {};
  return JSON.stringify([body, unit, solver]);
});
const hasVolume = computed(() => solved.value?.experiment.body.kind !== "atoms");

export const tensor = answerTo(
  "Tensor",
  () => (settings.get("tensor") && hasVolume.value && ms.value ? [inputs.value] : null),
  async function* (_, attempt) {
    yield client.request("tensor", null, attempt);
  },
);

function Row({ name, of, output }: { name: string; of: readonly number[]; output: string }) {
  return (
    <tr>
      <th scope="row">{name}</th>
      {AXES.map((axis, index) => (
        <td key={axis} class="value">
          <output name={output + axis} data-value={of[index]} aria-live="off">
            {format.fixed(of[index], 4)}
          </output>
        </td>
      ))}
    </tr>
  );
}

function Found({ of: { rows, trace, error, closed_form: exact } }: { of: Tensor }) {
  const foot = exact && <Row name="Exact" of={exact.factors} output="closed_form_" />;
  return (
    <>
      <Table class="vectors tensor" head={["N", ...AXES]} foot={foot}>
        {AXES.map((axis, index) => (
          <Row key={axis} name={axis} of={rows[index]} output={`tensor_${axis}`} />
        ))}
      </Table>
      <Readout
        label="Trace"
        term="tensor"
        value={format.fixed(trace, 4)}
        output={["tensor_trace", trace]}
      />
      <Note>
        {error === null
          ? "From the mean H of three solves. The diagonal includes Lorentz's 1/3 for each atom's own cell. "
          : `Integrated over this mesh, with a relative error of ${format.scientific(error)} on the diagonal. `}
        {exact
          ? `The exact diagonal is ${exact.source}'s closed form.`
          : "Generated boxes and ellipsoids of one material also show their closed form."}
      </Note>
    </>
  );
}

export function TensorTable() {
  return (
    <Group title="Demagnetizing tensor" isFilled={tensor.answer.value !== null}>
      {tensor.answer.value && <Found of={tensor.answer.value} />}
      {!hasVolume.value && <Note>Atoms from a file have no volume, and so no tensor.</Note>}
    </Group>
  );
}
