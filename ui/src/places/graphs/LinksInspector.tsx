import { Focus, X } from "lucide-react";
import type { DomainLink } from "../../backend";
import { Button, EntryButton, IconButton } from "../../kit/Button";
import { Inspector, ListSection, Section } from "../../kit/layout";
import { reveal } from "../../workspace/location";
import { useFederation } from "../../workspace/store";
import { domainKey, type Graph, pairKey } from "./graph";

interface Props {
  /** One, unless a cell sums up several domains. */
  links: DomainLink[];
  whole: Graph;
  onFocus: (node: string) => void;
  onClose: () => void;
}

/** The calls or rows that a cell, or a line between two domains, stands for. */
export function LinksInspector({ links, whole, onFocus, onClose }: Props) {
  const federation = useFederation();
  const only = links.length === 1 ? links[0] : undefined;
  const nodes = new Map(whole.nodes.map((node) => [node.id, node]));
  const pairs = new Set(links.map(pairKey));
  const parts = whole.links.flatMap((link) => {
    const [from, to] = [nodes.get(link.from), nodes.get(link.to)];
    if (!from || !to || !pairs.has(pairKey({ from: from.owner, to: to.owner }))) return [];
    const row = federation.get("row", link.record);
    const name = ({ label, record }: typeof from) =>
      only || record === undefined ? label : federation.nameOf(record);
    const call = link.noun === "call" ? `${name(from)} → ${name(to)}` : "";
    return from.kind === "token" ? [] : { ...link, text: row ? federation.rowText(row) : call };
  });
  const ends = only ? [...new Set([only.from, only.to])] : [];
  return (
    <Inspector
      title={ends.map((end) => federation.nameOf(end)).join(" → ") || "Several domains"}
      tools={<IconButton icon={X} label="Deselect" onClick={onClose} />}
    >
      {only && (
        <Section>
          <p className="muted">
            {only.text}
            {ends.length === 1 && " within the domain"}
          </p>
          <div className="row wrap">
            {ends.map((end) => (
              <Button
                key={end}
                className="shrinks"
                icon={Focus}
                onClick={() => onFocus(domainKey(end))}
              >
                <span className="clip">Focus on {federation.nameOf(end)}</span>
              </Button>
            ))}
          </div>
        </Section>
      )}
      <ListSection
        title="Lines"
        items={parts}
        show={({ item, text, label, record }) => (
          <EntryButton key={item} onClick={() => record !== undefined && reveal(record)}>
            <span>
              {text} <span className="faint">{label}</span>
            </span>
          </EntryButton>
        )}
      />
    </Inspector>
  );
}
