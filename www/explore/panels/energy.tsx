import type { Summary } from "../../model";
import { format, Note, Readout } from "../../ui";
import { integralProgress, integrated } from "../integral";
import { Notices } from "./facts";

const OVERLAP = "Bodies overlap, and their shared volume counts twice. Magnetization says where.";

/** What the vertices alone give. For atoms it is the only energy. */
function AtVertices({ summary, isOnly }: { summary: Summary; isOnly: boolean }) {
  const { energy, energy_reduced: reduced, tets } = summary;
  return (
    <>
      <Readout
        label={tets > 0 ? "Lumped (paper)" : "Energy"}
        term={tets > 0 ? "lumped" : "energy"}
        large={isOnly}
        value={format.joules(energy)}
        output={["energy", energy]}
      />
      {reduced !== null && (
        <Readout
          label={tets > 0 ? "Lumped, reduced" : "Reduced energy"}
          term="reducedEnergy"
          value={format.decimal(reduced, 5)}
          output={["energy_reduced", reduced]}
        />
      )}
    </>
  );
}

function Integrating() {
  const percent = Math.round(100 * integralProgress.value);
  return <Note>Integrating{percent > 0 ? `: ${percent}% of this pass` : ""}</Note>;
}

export function Energy({ summary }: { summary: Summary }) {
  const found = integrated.value;
  if (found === null) return <AtVertices summary={summary} isOnly />;
  const overlap = summary.overlap_volume > 0 ? [OVERLAP] : [];
  return (
    <>
      <Readout
        label="Energy"
        term="energy"
        large
        value={found ? format.joules(found.energy) : "…"}
        output={found && ["integrated_energy", found.energy]}
      />
      <Readout
        label="Reduced energy"
        term="reducedEnergy"
        value={found ? format.decimal(found.energy_reduced, 5) : "…"}
        output={found && ["integrated_energy_reduced", found.energy_reduced]}
      />
      <div>
        <Readout
          label="Error of the energy"
          term="energyError"
          value={found ? format.scientific(found.error) : "…"}
          output={found && ["integrated_error", found.error]}
        />
        {found ? <Note>From integration and series, for m on this mesh</Note> : <Integrating />}
      </div>
      <AtVertices summary={summary} isOnly={false} />
      <Notices of={[...overlap, ...(found?.notices ?? [])]} />
    </>
  );
}
