import { Icon, type IconName } from "./icon";

export interface ButtonProps {
  label: string;
  onClick: () => void;
  icon?: IconName;
  /** Shows the icon alone; the label stays as the name and the tooltip. */
  iconOnly?: boolean;
  kind?: "plain" | "primary" | "quiet";
  pressed?: boolean;
  disabled?: boolean;
}

export function Button({ label, icon, iconOnly, kind = "plain", pressed, ...rest }: ButtonProps) {
  return (
    <button
      type="button"
      class={`button ${kind} ${iconOnly ? "icon-only" : ""}`}
      title={iconOnly ? label : undefined}
      aria-pressed={pressed}
      disabled={rest.disabled}
      onClick={() => rest.onClick()}
    >
      {icon && <Icon name={icon} />}
      <span class={iconOnly ? "unseen" : "button-text"}>{label}</span>
    </button>
  );
}
