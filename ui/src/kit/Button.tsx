import type { LucideIcon } from "lucide-react";
import { type ComponentProps, type MouseEvent, useRef, useState } from "react";

/**
 * A button with no look of its own. While the promise that `onClick` gives is pending, it is at
 * work and cannot be pressed. It is not `disabled` then, which would take the focus from it.
 */
export function BareButton({ onClick, ...rest }: ComponentProps<"button">) {
  const [busy, setBusy] = useState(false);
  const isAtWork = useRef(false);

  async function press(event: MouseEvent<HTMLButtonElement>) {
    if (isAtWork.current) return event.preventDefault();
    const work: unknown = onClick?.(event);
    if (!(work instanceof Promise)) return;
    isAtWork.current = true;
    setBusy(true);
    try {
      await work;
    } finally {
      isAtWork.current = false;
      setBusy(false);
    }
  }

  return <button type="button" aria-busy={busy || undefined} {...rest} onClick={press} />;
}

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
  // Accept may turn into Accept anyway while it has the focus. Enter then meant the former.
  const wasSought = useRef(false);
  return (
    <BareButton
      className={`button ${look} ${className}`}
      onFocusCapture={() => {
        wasSought.current = look === "danger";
      }}
      onKeyDownCapture={(event) => {
        if (event.key === "Enter" && look === "danger" && !wasSought.current)
          event.preventDefault();
      }}
      {...rest}
    >
      {Icon && <Icon />}
      {children}
    </BareButton>
  );
}

interface IconButtonProps extends ComponentProps<"button"> {
  icon: LucideIcon;
  label: string;
}

export function IconButton({ icon: Icon, label, ...rest }: IconButtonProps) {
  return (
    <BareButton className="button quiet icon" aria-label={label} title={label} {...rest}>
      <Icon />
    </BareButton>
  );
}

/** A button that reads as a link. */
export function Link({ className = "", ...rest }: ComponentProps<"button">) {
  return <BareButton className={`link ${className}`} {...rest} />;
}

/** One line of a list, which leads to what it names. */
export function EntryButton({ className = "", ...rest }: ComponentProps<"button">) {
  return <BareButton className={`entry ${className}`} {...rest} />;
}
