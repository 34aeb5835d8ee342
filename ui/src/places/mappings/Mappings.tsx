import { ArrowLeftRight, ListFilter, Plus, Spline } from "lucide-react";
import { useRef, useState } from "react";
import type { Id } from "../../backend";
import { Button } from "../../kit/Button";
import { DialogButton } from "../../kit/Dialog";
import { FailureView } from "../../kit/FailureView";
import { Segmented } from "../../kit/inputs";
import { Empty, Place, Spacer } from "../../kit/layout";
import { NewDomainButton } from "../../shared/records/DomainDialog";
import { DomainPicker } from "../../shared/records/DomainPicker";
import { navigate, remembered, useCurrentDomain } from "../../workspace/location";
import { useFederation } from "../../workspace/store";
import { Canvas } from "./Canvas";
import { LineTable } from "./LineTable";
import { MappingInspector } from "./MappingInspector";
import { NewRowDialog } from "./NewRowDialog";
import { useAcceptKey } from "./useAcceptKey";
import { useEditor } from "./useEditor";
import "./mappings.css";

type View = "canvas" | "table";

const VIEWS: { value: View; label: string }[] = [
  { value: "canvas", label: "Canvas" },
  { value: "table", label: "Table" },
];

/** The right side: `null` for the federation, unset for whichever has the lines. */
const usePartner = remembered<Id | null | undefined>(undefined, (to, partner) => {
  if ("partner" in to) return to.partner;
  return "domain" in to ? undefined : partner;
});

export function Mappings() {
  const federation = useFederation();
  const domain = useCurrentDomain()?.id;
  const chosen = usePartner();
  const [view, setView] = useState<View>("canvas");
  if (domain === undefined) {
    return (
      <Place bar={<h1>Mappings</h1>}>
        <Empty
          icon={Spline}
          title="Nothing to map yet"
          text="A mapping says what a domain's attributes mean in the federation's, so it starts with a domain."
        >
          <NewDomainButton look="primary" />
        </Empty>
      </Place>
    );
  }
  // A federation with no attributes of its own lives by agreements.
  const usual = federation.attributesOf(null).length > 0 ? null : federation.partnersOf(domain)[0];
  const wanted = chosen === undefined ? usual : chosen;
  const partner = wanted === domain ? null : (federation.get("domain", wanted)?.id ?? null);
  return <Mapping key={`${domain} ${partner}`} {...{ domain, partner, view, setView }} />;
}

interface MappingProps {
  domain: Id;
  partner: Id | null;
  view: View;
  setView: (view: View) => void;
}

function Mapping({ domain, partner, view, setView }: MappingProps) {
  const domains = useFederation().domainIds();
  const { editor, asked } = useEditor(domain, partner);
  useAcceptKey(editor);
  const [unmappedOnly, setUnmappedOnly] = useState(false);
  const mapTo = useRef<HTMLButtonElement>(null);
  return (
    <Place
      bar={
        <>
          <h1>Mappings</h1>
          <DomainPicker
            label="Domain"
            among={domains}
            value={domain}
            onChange={(domain) => navigate({ place: "mappings", domain })}
          />
          <ArrowLeftRight className="faint" />
          <DomainPicker
            label="Mapped to"
            among={[null, ...domains.filter((id) => id !== domain)]}
            value={partner}
            onChange={(partner) => navigate({ place: "mappings", partner })}
          />
          <Spacer />
          {view === "canvas" && (
            <Button
              icon={ListFilter}
              aria-pressed={unmappedOnly}
              onClick={() => setUnmappedOnly(!unmappedOnly)}
            >
              Unmapped only
            </Button>
          )}
          <DialogButton
            icon={Plus}
            disabled={editor.tables.length === 0}
            dialog={<NewRowDialog tables={editor.tables} />}
          >
            New row
          </DialogButton>
          <Segmented label="View" options={VIEWS} value={view} onChange={setView} />
        </>
      }
      inspector={asked.answer && <MappingInspector editor={editor} mapTo={mapTo} />}
    >
      {!asked.answer ? (
        <FailureView {...asked} />
      ) : view === "canvas" ? (
        <Canvas
          editor={editor}
          unmappedOnly={unmappedOnly}
          onEnter={() => mapTo.current?.click()}
        />
      ) : (
        <LineTable editor={editor} />
      )}
    </Place>
  );
}
