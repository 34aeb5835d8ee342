import { Globe } from "lucide-react";
import type { CSSProperties } from "react";
import type { Id } from "../../backend";
import { visible } from "../../kit/visible";
import { useFederation } from "../../workspace/store";
import "./records.css";

/** Attributes that give an element its domain's colour, as `--domain`. */
export function useDomainColour(id: Id | null | undefined) {
  const hue = useFederation().hueOf(id);
  if (hue === undefined) return {};
  return { "data-hue": hue, style: { "--hue": hue } as CSSProperties };
}

/** A domain's colour and initial, or the federation's globe for `null`. */
export function DomainMark({ id }: { id: Id | null }) {
  const name = useFederation().nameOf(id);
  return (
    <span className="domain-mark" title={name} aria-hidden {...useDomainColour(id)}>
      {id === null ? <Globe /> : Array.from(name)[0]?.toUpperCase()}
    </span>
  );
}

export function DomainName({ id }: { id: Id | null }) {
  return (
    <span className="row">
      <DomainMark id={id} />
      <span className="clip">{visible(useFederation().nameOf(id))}</span>
    </span>
  );
}
