import { signal } from "@preact/signals";
import { useLayoutEffect } from "preact/hooks";
import { Value } from "../ui";
import { sampledError, solved } from "./solver";

const KEYS = [
  "energy",
  "energy_reduced",
  "near_pairs",
  "m2l_pairs",
  "setup_s",
  "solve_s",
  "bytes",
] as const;

const panelsWithOutputs = signal(0);

/** For the panel that shows the results as `<output>` elements itself. */
export function useVisibleOutputs(): void {
  useLayoutEffect(() => {
    panelsWithOutputs.value++;
    return () => void panelsWithOutputs.value--;
  }, []);
}

/** Gives scripts the results in a mode that does not show them, so each is always there once. */
export function HiddenOutputs() {
  const summary = solved.value?.summary;
  if (!summary || panelsWithOutputs.value > 0) return null;
  const results = [
    ...KEYS.map((key) => [key, summary[key]] as const),
    ["error", sampledError.value?.error ?? null] as const,
  ];
  return (
    <div hidden>
      {results.map(
        ([key, value]) => value !== null && <Value key={key} value="" output={[key, value]} />,
      )}
    </div>
  );
}
