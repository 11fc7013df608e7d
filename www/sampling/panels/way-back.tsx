import { Button, Note } from "../../ui";

interface Props {
  /** The tool's name within a sentence. */
  tool: string;
  isFar: boolean;
  onReset: () => void;
}

/** For a tool that the user has placed, and that another body may have left far behind. */
export function WayBack({ tool, isFar, onReset }: Props) {
  return (
    <>
      {isFar && <Note>The {tool} is where you put it, which is far from this body.</Note>}
      <Button
        label={`Fit the ${tool} to the body`}
        kind={isFar ? "primary" : "plain"}
        onClick={onReset}
      />
    </>
  );
}
