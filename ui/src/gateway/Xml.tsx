import { CopyButton } from "../kit/Uri";
import { indented } from "./indent";

/** Shown with line breaks, and copied without: a signature covers white space too. */
export function Xml({ label, text }: { label: string; text: string }) {
  return (
    <div className="xml">
      <textarea
        className="input mono"
        aria-label={label}
        readOnly
        wrap="off"
        value={indented(text)}
      />
      <CopyButton text={text} />
    </div>
  );
}
