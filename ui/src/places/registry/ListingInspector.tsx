import { skipToken } from "@tanstack/react-query";
import { FileCode2 } from "lucide-react";
import type { Listing } from "../../backend";
import { Button, EntryButton, IconButton } from "../../kit/Button";
import { Capped } from "../../kit/Capped";
import { DialogButton, showDialog } from "../../kit/Dialog";
import { Inspector, Section } from "../../kit/layout";
import { Badge, Notice, Prose } from "../../kit/notices";
import { timeText } from "../../kit/time";
import { report } from "../../kit/toast";
import { isStale } from "../../shared/publishing/listings";
import { PublishDialog, publish } from "../../shared/publishing/PublishDialog";
import { Leaks, Review } from "../../shared/publishing/Review";
import { EditDialog } from "../../shared/records/confirm";
import { AnswerView } from "../../workspace/AnswerView";
import { reveal } from "../../workspace/location";
import { useFederation } from "../../workspace/store";
import { useAsk } from "../../workspace/useAsk";
import { VersionDialog } from "./VersionDialog";

type Props = { listing: Listing };

export function ListingInspector({ listing }: Props) {
  const { id, service, version, stale, leaks } = listing;
  const exists = !!useFederation().get("service", id);
  // A stale one is reviewed in place, so that republishing is one step.
  const republishes = isStale(listing) && listing.is_publishable;
  const asked = useAsk("preview_publishing", republishes ? [id] : skipToken);
  const preview = asked.stale ? undefined : asked.answer;
  const footer = (
    <footer className="listing-actions row">
      {(version !== null || listing.still_admits) && (
        <DialogButton dialog={<WithdrawDialog listing={listing} />}>Withdraw…</DialogButton>
      )}
      {republishes && (
        <Button
          look="primary"
          disabled={!preview || preview.reviews[0]?.outcome === "blocked"}
          onClick={() => preview && report(() => publish([id], preview.revision))}
        >
          Republish
        </Button>
      )}
      {version === null && listing.is_publishable && (
        <DialogButton look="primary" dialog={<PublishDialog service={id} />}>
          Publish…
        </DialogButton>
      )}
    </footer>
  );
  return (
    <Inspector
      title={service}
      tools={
        exists && (
          <IconButton icon={FileCode2} label="Open the service" onClick={() => reveal(id)} />
        )
      }
      footer={exists && footer}
    >
      <Section>
        {stale.length > 0 ? (
          <Notice severity="warning">
            <strong>Version {version} is stale</strong>
            {stale.map(({ text }) => (
              <Prose key={text} text={text} />
            ))}
          </Notice>
        ) : (
          <p className="muted">{standing(listing, exists)}</p>
        )}
        {listing.still_admits && (
          <Notice
            severity="warning"
            text="It is marked as promoted, so it still takes calls through the federation. Withdraw it to deny them, or publish it."
          />
        )}
        {!republishes && <Leaks leaks={leaks} />}
      </Section>
      {republishes && (
        <Section title="If you republish">
          <AnswerView asked={asked}>
            {({ reviews }) => reviews.map((review) => <Review key={review.id} review={review} />)}
          </AnswerView>
        </Section>
      )}
      {listing.versions.length > 0 && <Versions listing={listing} />}
    </Inspector>
  );
}

function standing({ version, status }: Listing, exists: boolean): string {
  if (!exists) return "The service was deleted. Its versions are kept.";
  if (version !== null)
    return `Version ${version} is on offer, and is what publishing would give now.`;
  if (status === "withdrawn") return "No version is on offer. The earlier ones are kept.";
  return "It has never been published. You will see findings and leaks before it is.";
}

function Versions({ listing }: Props) {
  return (
    <Section title="Versions">
      <div className="versions">
        <Capped
          items={listing.versions}
          show={({ id, version, author, at }) => (
            <EntryButton key={id} onClick={() => showDialog(<VersionDialog id={id} />)}>
              <span className="stack tight grow">
                <strong>Version {version}</strong>
                <span className="muted">
                  {timeText(at)} · {author}
                </span>
              </span>
              {version === listing.version && <Badge>On offer</Badge>}
            </EntryButton>
          )}
        />
      </div>
    </Section>
  );
}

function WithdrawDialog({ listing: { id, service } }: Props) {
  return (
    <EditDialog
      edit={{ edit: "withdraw", service: id }}
      title={`Withdraw ${service}?`}
      text="Copies that were exported or pushed stay where they are. You can undo this."
      label="Withdraw"
      danger
    />
  );
}
