import { Capped } from "../kit/Capped";
import { Section } from "../kit/layout";
import { Prose, SeverityIcon } from "../kit/notices";
import { Answered } from "../workspace/Answered";
import { isStale, ServiceName, showListing, useListings } from "./listings";

/** For the Overview; nothing while none is stale. */
export function StalePublications() {
  const asked = useListings();
  if (!asked.failure && !asked.answer?.some(isStale)) return null;
  return (
    <Section title="Stale publications">
      <div className="scroll">
        <Answered asked={asked}>
          {(listings) => (
            <Capped
              items={listings.filter(isStale)}
              show={(listing) => (
                <button
                  type="button"
                  className="entry"
                  key={listing.id}
                  onClick={() => showListing(listing.id)}
                >
                  <SeverityIcon severity="warning" />
                  <span className="grow">
                    <Prose text={listing.stale.map(({ text }) => text).join("; ")} />
                  </span>
                  <span className="row muted whereabouts">
                    <ServiceName {...listing} />
                  </span>
                </button>
              )}
            />
          )}
        </Answered>
      </div>
    </Section>
  );
}
