import type { ReactNode } from "react";
import { indented } from "./indent";
import { Spacer } from "./layout";
import { CopyButton } from "./Uri";

/** Shown with line breaks, and copied without: a signature covers white space too. */
export function Xml({
  label,
  text,
  children,
}: {
  label: string;
  text: string;
  children?: ReactNode;
}) {
  return (
    <div className="xml stack tight">
      <div className="row">
        {children}
        <Spacer />
        <CopyButton text={text} />
      </div>
      <textarea
        className="input mono"
        aria-label={label}
        readOnly
        wrap="off"
        value={indented(text)}
      />
    </div>
  );
}
