import { BookMarked } from "lucide-react";
import { useState } from "react";
import type { Listing } from "../../backend";
import { Button } from "../../kit/Button";
import { DialogButton, showDialog } from "../../kit/Dialog";
import { SearchBox } from "../../kit/inputs";
import { Empty, Place } from "../../kit/layout";
import { type Column, Table } from "../../kit/Table";
import { matches } from "../../kit/text";
import { timeText } from "../../kit/time";
import { isStale, ServiceName, StatusBadge, useListings } from "../../shared/publishing/listings";
import { PublishDialog } from "../../shared/publishing/PublishDialog";
import { chooseContracts } from "../../shared/services/AddContractsDialog";
import { AnswerView } from "../../workspace/AnswerView";
import { select, useSelected } from "../../workspace/location";
import { ListingInspector } from "./ListingInspector";
import { PushDialog } from "./PushDialog";

const COLUMNS: Column<Listing>[] = [
  { title: "Service", width: "3fr", cell: (listing) => <ServiceName {...listing} /> },
  { title: "Status", width: "100px", cell: (listing) => <StatusBadge {...listing} /> },
  { title: "Version", width: "56px", cell: ({ version }) => version },
  {
    title: "Published",
    width: "3fr",
    cell: ({ version, versions }) => {
      const offered = versions.find((one) => one.version === version);
      return (
        <span className="clip muted">
          {offered && `${timeText(offered.at)} · ${offered.author}`}
        </span>
      );
    },
  },
];

export function Publications() {
  return (
    <AnswerView asked={useListings()}>
      {(listings) =>
        listings.length > 0 ? (
          <PublicationTable listings={listings} />
        ) : (
          <Empty
            icon={BookMarked}
            title="Nothing to publish yet"
            text="Publishing keeps a numbered version of a promoted contract, as partners will get it. Start with a service's contract."
          >
            <Button look="primary" onClick={() => chooseContracts("files")}>
              Add contracts…
            </Button>
          </Empty>
        )
      }
    </AnswerView>
  );
}

function PublicationTable({ listings }: { listings: Listing[] }) {
  const [query, setQuery] = useState("");
  const chosen = useSelected();
  const selected = listings.find(({ id }) => id === chosen);
  const shown = listings.filter(({ service, status }) => matches(query, service, status));
  const offered = listings.filter(({ version }) => version !== null).length;
  const stale = listings.filter(isStale).length;
  return (
    <Place
      bar={
        <>
          <p className="muted clip grow">
            {offered.toLocaleString("en")} on offer
            {stale > 0 && `, ${stale.toLocaleString("en")} stale`}
          </p>
          <SearchBox
            label="Filter publications"
            placeholder="Filter"
            value={query}
            onChange={setQuery}
          />
          <DialogButton disabled={offered === 0} dialog={<PushDialog />}>
            Push to Apicurio…
          </DialogButton>
          <DialogButton
            look={selected ? "plain" : "primary"}
            title="Every service that is marked as promoted"
            dialog={<PublishDialog service={null} />}
          >
            Publish all…
          </DialogButton>
        </>
      }
      inspector={selected && <ListingInspector key={selected.id} listing={selected} />}
    >
      <Table
        label="Publications"
        items={shown}
        columns={COLUMNS}
        keyOf={({ id }) => id}
        selected={selected}
        onSelect={({ id }) => select(id)}
        onOpen={({ id, is_publishable }) =>
          is_publishable && showDialog(<PublishDialog service={id} />)
        }
      />
    </Place>
  );
}
