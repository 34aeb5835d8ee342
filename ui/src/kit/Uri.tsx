import { Check, Copy } from "lucide-react";
import { useState } from "react";
import { IconButton } from "./Button";
import { Capped } from "./Capped";
import { splitTail } from "./text";
import { visible } from "./visible";

/** A URI or path, shortened in the middle to the room it has. The whole shows on hover. */
export function Uri({ text, copyable = false }: { text: string; copyable?: boolean }) {
  const [head, tail] = splitTail(visible(text));
  return (
    <span className="uri" title={text}>
      <span className="clip">{head}</span>
      <span className="uri-tail">{tail}</span>
      {copyable && <CopyButton text={text} />}
    </span>
  );
}

export function UriList({ texts }: { texts: string[] }) {
  return <Capped items={texts} show={(text) => <Uri key={text} text={text} />} />;
}

export function CopyButton({ text }: { text: string }) {
  const [copied, setCopied] = useState(false);
  return (
    <IconButton
      icon={copied ? Check : Copy}
      label={copied ? "Copied" : "Copy"}
      onClick={() => navigator.clipboard.writeText(text).then(() => setCopied(true))}
      onBlur={() => setCopied(false)}
      onMouseLeave={() => setCopied(false)}
    />
  );
}
