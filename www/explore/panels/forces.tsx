import { useState } from "preact/hooks";
import { format, Note, Readout, Section, Select, Toggle } from "../../ui";
import { forces } from "../integral";
import { look } from "../look";
import { AxesTable, VectorRow } from "./vector-table";

export function ForcesPanel() {
  const [chosen, choose] = useState<string>();
  const region = forces.value.find(({ name }) => name === chosen) ?? forces.value.at(-1);
  if (!region) return null;
  const newtons = (value: number, digits?: number) => format.spoken(format.si(value, "N", digits));
  const size = Math.hypot(...region.force);
  return (
    <Section title="Forces" summary={`${newtons(size)} on ${region.name}`}>
      <Select
        label="On"
        value={region.name}
        options={forces.value.map(({ name }) => [name, name] as const)}
        onChange={choose}
      />
      <Readout
        label="Force"
        term="force"
        large
        value={format.si(size, "N")}
        output={["force", size]}
      />
      <AxesTable>
        <VectorRow name="Force" unit="N" of={region.force} />
        <VectorRow name="Torque" unit="N m" of={region.torque} />
      </AxesTable>
      <Readout label="Its energy" value={format.joules(region.energy)} />
      <Note>
        From the other regions, to within {newtons(region.force_error, 2)} for this mesh. The torque
        is about the centroid.
      </Note>
      <Toggle
        label="Arrows for force and torque"
        value={look.get("forces")}
        onChange={(isOn) => look.set({ forces: isOn })}
      />
    </Section>
  );
}
