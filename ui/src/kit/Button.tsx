import type { LucideIcon } from "lucide-react";
import type { ComponentProps } from "react";

export interface ButtonProps extends ComponentProps<"button"> {
  icon?: LucideIcon;
  look?: "plain" | "primary" | "danger" | "quiet";
}

export function Button({
  icon: Icon,
  look = "plain",
  className = "",
  children,
  ...rest
}: ButtonProps) {
  return (
    <button type="button" className={`button ${look} ${className}`} {...rest}>
      {Icon && <Icon />}
      {children}
    </button>
  );
}

interface IconButtonProps extends ComponentProps<"button"> {
  icon: LucideIcon;
  label: string;
}

export function IconButton({ icon: Icon, label, ...rest }: IconButtonProps) {
  return (
    <button type="button" className="button quiet icon" aria-label={label} title={label} {...rest}>
      <Icon />
    </button>
  );
}

/** A button that reads as a link. */
export function Link({ className = "", ...rest }: ComponentProps<"button">) {
  return <button type="button" className={`link ${className}`} {...rest} />;
}

/** One line of a list, which leads to what it names. */
export function EntryButton({ className = "", ...rest }: ComponentProps<"button">) {
  return <button type="button" className={`entry ${className}`} {...rest} />;
}
