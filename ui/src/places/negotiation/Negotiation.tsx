import { FileInput, Handshake, KeyRound, Plus } from "lucide-react";
import { useState } from "react";
import type { ProposalSummary } from "../../backend";
import { Button, Link } from "../../kit/Button";
import { DialogButton } from "../../kit/Dialog";
import { SearchBox } from "../../kit/inputs";
import { Empty, Place } from "../../kit/layout";
import { type Column, Table } from "../../kit/Table";
import { matches } from "../../kit/text";
import { report } from "../../kit/toast";
import { theirParty } from "../../shared/proposals/parties";
import { StateBadge } from "../../shared/proposals/StateBadge";
import { NewDomainButton } from "../../shared/records/DomainDialog";
import { DomainName } from "../../shared/records/DomainMark";
import { reveal, select, useAddress, useSelected } from "../../workspace/location";
import { useFederation } from "../../workspace/store";
import { chooseProposal } from "./ArrivalDialog";
import { KeysDialog } from "./KeysDialog";
import { NewProposalDialog } from "./NewProposalDialog";
import { ProposalPage } from "./ProposalPage";
import "./negotiation.css";

const COLUMNS: Column<ProposalSummary>[] = [
  {
    title: "Proposal",
    width: "3fr",
    cell: ({ id, title }) => (
      <Link className="clip" tabIndex={-1} onClick={() => reveal(id)}>
        {title}
      </Link>
    ),
  },
  { title: "With", width: "1.4fr", cell: (proposal) => <DomainName id={theirParty(proposal)} /> },
  {
    title: "About",
    width: "2fr",
    cell: ({ about }) => <span className="clip muted">{about}</span>,
  },
  { title: "Changes", width: "64px", cell: ({ changes }) => changes.toLocaleString("en") },
  { title: "State", width: "160px", cell: ({ state }) => <StateBadge state={state} /> },
];

export function Negotiation() {
  const { proposals } = useFederation().snapshot;
  const id = useSelected();
  const isProposalOpen = useAddress("negotiation")?.isOpen;
  const [query, setQuery] = useState("");
  const selected = proposals.find((proposal) => proposal.id === id);
  if (selected && isProposalOpen) return <ProposalPage key={selected.id} proposal={selected} />;
  return (
    <Place
      bar={
        <>
          <h1 className="grow">Negotiation</h1>
          {proposals.length > 0 && (
            <SearchBox label="Search proposals" value={query} onChange={setQuery} />
          )}
          <DialogButton icon={KeyRound} dialog={<KeysDialog />}>
            Keys…
          </DialogButton>
          {proposals.length > 0 && <FirstSteps look="plain" />}
        </>
      }
    >
      {proposals.length === 0 ? (
        <Empty
          icon={Handshake}
          title="No proposals yet"
          text="A proposal asks a partner to agree to rows, attributes or terms. It travels as a signed file, and changes nothing until both sides have accepted it."
        >
          <FirstSteps look="primary" />
        </Empty>
      ) : (
        <Table
          label="Proposals"
          items={proposals.filter(({ title, them, about }) => matches(query, title, them, about))}
          columns={COLUMNS}
          keyOf={({ id }) => id}
          selected={selected}
          onSelect={({ id }) => select(id)}
          onOpen={({ id }) => reveal(id)}
        />
      )}
    </Place>
  );
}

function FirstSteps({ look }: { look: "plain" | "primary" }) {
  const [first] = useFederation().all("domain");
  return (
    <>
      <Button icon={FileInput} onClick={() => report(chooseProposal)}>
        Open a partner's file…
      </Button>
      {first ? (
        <DialogButton icon={Plus} look={look} dialog={<NewProposalDialog first={first.id} />}>
          New proposal
        </DialogButton>
      ) : (
        <NewDomainButton />
      )}
    </>
  );
}
