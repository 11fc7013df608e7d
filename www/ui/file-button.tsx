import { useRef } from "preact/hooks";
import { Button } from "./button";

interface Props {
  label: string;
  /** The name of the hidden input, for screen readers and scripts. */
  inputLabel: string;
  multiple?: boolean;
  onChoose: (files: readonly File[]) => void;
}

/** A button that opens the browser's dialog for files. */
export function FileButton({ label, inputLabel, multiple = false, onChoose }: Props) {
  const chooser = useRef<HTMLInputElement>(null);
  return (
    <>
      <Button label={label} onClick={() => chooser.current?.click()} />
      <input
        ref={chooser}
        type="file"
        multiple={multiple}
        hidden
        aria-label={inputLabel}
        onChange={({ currentTarget }) => {
          const files = [...(currentTarget.files ?? [])];
          currentTarget.value = "";
          if (files.length > 0) onChoose(files);
        }}
      />
    </>
  );
}
