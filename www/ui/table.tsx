import type { ComponentChildren } from "preact";

interface Props {
  class: string;
  label?: string;
  /** The columns' headings. A null leaves its column without one. */
  head: readonly ComponentChildren[];
  foot?: ComponentChildren;
  onPointerLeave?: () => void;
  children: ComponentChildren;
}

export function Table({ label, head, foot, children, ...rest }: Props) {
  const heading = (title: ComponentChildren) =>
    title === null ? <td /> : <th scope="col">{title}</th>;
  return (
    <table aria-label={label} {...rest}>
      <thead>
        <tr>{head.map(heading)}</tr>
      </thead>
      <tbody>{children}</tbody>
      {foot && <tfoot>{foot}</tfoot>}
    </table>
  );
}
