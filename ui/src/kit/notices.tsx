import { CircleAlert, Info, type LucideIcon, TriangleAlert } from "lucide-react";
import type { ReactNode } from "react";
import type { Failure } from "../backend/failures";
import { Capped } from "./Capped";
import { visible, visibleIn } from "./visible";

type Severity = "error" | "warning" | "note";

const ICONS = { error: CircleAlert, warning: TriangleAlert, note: Info };

export function SeverityIcon({ severity }: { severity: Severity }) {
  const Icon = ICONS[severity];
  return <Icon className={`severity-${severity}`} role="img" aria-label={severity} />;
}

/** A fingerprint in it is set so that it can be read out, and breaks only between groups. */
function Words({ text }: { text: string }) {
  return text.split(/((?:[0-9A-F]{2}:){31}[0-9A-F]{2})/).map((part, index) =>
    index % 2
      ? part.match(/.{1,12}/g)?.map((group, at) => (
          <span className="mono fingerprint-group" key={`${index} ${at}`}>
            {group}
          </span>
        ))
      : visibleIn(part),
  );
}

/** A message of the core, which quotes names in backticks and starts in lower case. */
export function Prose({ text }: { text: string }) {
  const parts = text.split(/`([^`]*)`/);
  const shown = parts.map((part, index) =>
    index % 2 ? <code key={index}>{visible(part)}</code> : <Words key={index} text={part} />,
  );
  // What starts with a name, such as `la/testOrders`, must keep its case.
  return <span className={/^[a-z]+ /.test(text) ? "prose sentence" : "prose"}>{shown}</span>;
}

export function ProseList({ texts }: { texts: string[] }) {
  return <Capped items={texts} show={(text, index) => <Prose key={index} text={text} />} />;
}

interface NoticeProps {
  severity: Severity;
  /** A message of the core, which comes first. */
  text?: string;
  children?: ReactNode;
}

export function Notice({ severity, text, children }: NoticeProps) {
  return (
    <div className={`notice ${severity}`} role={severity === "error" ? "alert" : undefined}>
      <SeverityIcon severity={severity} />
      <div className="stack tight grow">
        {text && <Prose text={text} />}
        {children}
      </div>
    </div>
  );
}

export function Notices({ severity, texts }: { severity: Severity; texts: string[] | undefined }) {
  return texts?.map((text) => (
    <Notice severity={severity} key={text}>
      {text}
    </Notice>
  ));
}

export function placeText({ file, line }: NonNullable<Failure["place"]>): string {
  return line === null ? file : `${file}:${line}`;
}

/** Why the core said no, and the way out. */
export function Refusal({ failure }: { failure: Failure | undefined }) {
  if (!failure) return null;
  return (
    <Notice severity="error" text={failure.message}>
      {failure.place && <span className="mono muted">{placeText(failure.place)}</span>}
      {failure.hint && (
        <span className="muted">
          <Prose text={failure.hint} />
        </span>
      )}
    </Notice>
  );
}

interface BadgeProps {
  tone?: "good" | "warning" | "error";
  icon?: LucideIcon;
  title?: string;
  children: ReactNode;
}

export function Badge({ tone, icon: Icon, title, children }: BadgeProps) {
  return (
    <span className={`badge ${tone ?? ""}`} title={title}>
      {Icon && <Icon />}
      {children}
    </span>
  );
}
