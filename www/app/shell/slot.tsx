import { useErrorBoundary } from "preact/hooks";
import { active } from "../active-mode";
import { report } from "../activity";

type Place = "Left" | "Right" | "Dock" | "Cover" | "Tools";

/** A component that throws loses its own place on the page, until the mode changes, and no more. */
function Guarded({ place }: { place: Place }) {
  const [error] = useErrorBoundary((cause) => {
    console.error(cause);
    report(cause);
  });
  if (error) return null;
  const components = active.value?.parts.flatMap((part) => part[place] ?? []) ?? [];
  return components.map((Component) => <Component key={Component} />);
}

/** Whatever the active mode puts in one place. */
export function Slot({ place }: { place: Place }) {
  return <Guarded key={active.value?.id} place={place} />;
}
