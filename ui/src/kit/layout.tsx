import type { LucideIcon } from "lucide-react";
import type { ReactNode } from "react";
import type { CappedProps } from "./Capped";
import { CappedList } from "./Capped";
import { ErrorBoundary } from "./ErrorBoundary";
import { visible } from "./visible";

interface PlaceProps {
  /** The title bar's content: a heading, then the place's tools. */
  bar: ReactNode;
  inspector?: ReactNode;
  children: ReactNode;
}

/** The work in the middle and the inspector on its right. */
export function Place({ bar, inspector, children }: PlaceProps) {
  return (
    <div className="place">
      <div className="work">
        <header className="bar">{bar}</header>
        <ErrorBoundary name="This view">{children}</ErrorBoundary>
      </div>
      <ErrorBoundary
        name="The inspector"
        around={(it) => <Inspector title="Inspector">{it}</Inspector>}
      >
        {inspector}
      </ErrorBoundary>
    </div>
  );
}

interface InspectorProps {
  title: string;
  tools?: ReactNode;
  /** Stays in view, and moves no control when it changes. */
  footer?: ReactNode;
  children: ReactNode;
}

export function Inspector(props: InspectorProps) {
  return (
    <aside className="inspector" aria-label="Inspector">
      <header className="bar">
        <h2 className="clip grow">{visible(props.title)}</h2>
        {props.tools}
      </header>
      <div className="scroll">{props.children}</div>
      {props.footer}
    </aside>
  );
}

export function Section(props: { title?: string; tools?: ReactNode; children: ReactNode }) {
  return (
    <section className="section stack">
      {props.title && (
        <header className="row">
          <h3 className="grow">{props.title}</h3>
          {props.tools}
        </header>
      )}
      {props.children}
    </section>
  );
}

/** A section that is one list, and is left out while that is empty. */
export function ListSection<T>({ title, ...list }: CappedProps<T> & { title: string }) {
  return (
    list.items.length > 0 && (
      <Section title={title}>
        <CappedList {...list} />
      </Section>
    )
  );
}

export function Spacer() {
  return <span className="grow" />;
}

interface EmptyProps {
  icon: LucideIcon;
  title: string;
  text: ReactNode;
  /** The first step. */
  children?: ReactNode;
}

export function Empty({ icon: Icon, title, text, children }: EmptyProps) {
  return (
    <div className="empty">
      <Icon />
      <h2>{title}</h2>
      <p>{text}</p>
      <div className="row">{children}</div>
    </div>
  );
}
