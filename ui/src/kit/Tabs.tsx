import { Tabs as Radix } from "radix-ui";
import type { ReactNode } from "react";
import { ErrorBoundary } from "./ErrorBoundary";
import { noteScreenLeft } from "./toast";

interface TabsProps<T> {
  label: string;
  tabs: readonly { value: T; label: string; count?: number }[];
  value: T;
  onChange: (value: T) => void;
  /** Shown at the end of the row of tabs. */
  tools?: ReactNode;
  /** What the current tab holds. */
  children: ReactNode;
}

/** A ref for whichever of several elements is the current one. */
export const bringIntoView = (element: HTMLElement | null) =>
  element?.scrollIntoView({ block: "nearest", inline: "nearest" });

export function Tabs<T extends string>({
  label,
  tabs,
  value,
  onChange,
  tools,
  children,
}: TabsProps<T>) {
  return (
    <Radix.Root
      className="tab-set"
      value={value}
      onValueChange={(tab) => {
        noteScreenLeft();
        onChange(tab as T);
      }}
    >
      <div className="tab-bar">
        <Radix.List className="tabs" aria-label={label}>
          {tabs.map((tab) => (
            <Radix.Trigger
              key={tab.value}
              value={tab.value}
              ref={tab.value === value ? bringIntoView : undefined}
            >
              <span>{tab.label}</span>
              {!!tab.count && <span className="faint">{tab.count.toLocaleString("en")}</span>}
            </Radix.Trigger>
          ))}
        </Radix.List>
        {tools}
      </div>
      <Radix.Content className="tab-panel" value={value} tabIndex={-1}>
        <ErrorBoundary name="This tab">{children}</ErrorBoundary>
      </Radix.Content>
    </Radix.Root>
  );
}
