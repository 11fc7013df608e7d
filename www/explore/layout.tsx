import { bodyName, isBare, isStale, sampledError, solved, stateName } from "../app";
import { Button, format, Readout } from "../ui";
import { isPainting, setPainting } from "./brush";
import { integrated } from "./integral";
import { live } from "./live";
import { ForcesPanel } from "./panels/forces";
import { MagnetizationPanel } from "./panels/magnetization";
import { MeshPanel } from "./panels/mesh";
import { MicromagneticsPanel } from "./panels/micromagnetics";
import { ResultPanel } from "./panels/result";
import { SelectionPanel } from "./panels/selection";
import { SolverPanel } from "./panels/solver";
import { ViewPanel } from "./panels/view";

export function Controls() {
  return (
    <>
      <MeshPanel />
      <MagnetizationPanel />
      <MicromagneticsPanel />
      <SolverPanel />
      <ViewPanel />
    </>
  );
}

export function Results() {
  return (
    <>
      <ResultPanel />
      <ForcesPanel />
      <SelectionPanel />
    </>
  );
}

export function Tools() {
  return (
    <Button
      label="Brush"
      icon="brush"
      iconOnly
      kind="quiet"
      pressed={isPainting.value}
      onClick={() => setPainting(!isPainting.value)}
    />
  );
}

/** Says what the picture shows, where the panels are hidden. */
export function Caption() {
  if (!isBare.value || !solved.value || live.value) return null;
  const { experiment, summary } = solved.value;
  const energy = integrated.value === null ? summary.energy : integrated.value?.energy;
  const error = sampledError.value?.error;
  return (
    <div class={isStale.value ? "caption stale" : "caption"}>
      <h2>
        {bodyName(experiment.body)} · {stateName(experiment.magnetization.state)}
      </h2>
      <Readout
        label="Energy"
        term="energy"
        value={energy === undefined ? "…" : format.joules(energy)}
      />
      <Readout
        label="Error of u"
        term="error"
        value={error === undefined ? "…" : format.scientific(error)}
      />
    </div>
  );
}
