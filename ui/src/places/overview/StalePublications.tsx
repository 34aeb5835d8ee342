import type { Listing } from "../../backend";
import { Button, EntryButton } from "../../kit/Button";
import { Section } from "../../kit/layout";
import { Prose, SeverityIcon } from "../../kit/notices";
import { isStale, ServiceName, showListing, useListings } from "../../shared/publishing/listings";
import { AnswerView } from "../../workspace/AnswerView";
import { navigate } from "../../workspace/location";

const SHOWN = 2;

/** For the Overview; nothing while none is stale. */
export function StalePublications() {
  const asked = useListings();
  const stale = asked.answer?.filter(isStale) ?? [];
  if (!asked.failure && stale.length === 0) return null;
  const more = stale.length > SHOWN && (
    <Button look="quiet" onClick={() => navigate({ place: "registry", tab: "publications" })}>
      {(stale.length - SHOWN).toLocaleString("en")} more in the Registry
    </Button>
  );
  return (
    <Section title="Stale publications" tools={more}>
      <div className="scroll">
        <AnswerView asked={asked}>
          {() => stale.slice(0, SHOWN).map((listing) => <Entry key={listing.id} {...listing} />)}
        </AnswerView>
      </div>
    </Section>
  );
}

function Entry({ id, service, stale }: Listing) {
  return (
    <EntryButton onClick={() => showListing(id)}>
      <SeverityIcon severity="warning" />
      <span className="grow">
        <Prose text={stale[0]?.text ?? ""} />
      </span>
      <span className="row muted whereabouts">
        <ServiceName id={id} service={service} />
      </span>
    </EntryButton>
  );
}
