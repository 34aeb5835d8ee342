import { useState } from "react";
import type { Id, PublishReview } from "../../backend";
import { Capped } from "../../kit/Capped";
import { toggled } from "../../kit/collections";
import { Dialog } from "../../kit/Dialog";
import { Badge } from "../../kit/notices";
import { count } from "../../kit/text";
import { AnswerView } from "../../workspace/AnswerView";
import { commit } from "../../workspace/edits";
import { useFederation } from "../../workspace/store";
import { useAsk } from "../../workspace/useAsk";
import { ServiceName } from "./listings";
import { Review } from "./Review";

/** Refused if the workspace has changed since the `revision` that was reviewed. */
export const publish = (services: Id[], revision: number) =>
  commit("publish", [services, revision]);

/** `null` stands for all the services that are marked as promoted. */
export function PublishDialog({ service }: { service: Id | null }) {
  const federation = useFederation();
  const asked = useAsk("preview_publishing", service === null ? null : [service]);
  const [leftOut, setLeftOut] = useState<ReadonlySet<Id>>(new Set());
  const preview = asked.stale ? undefined : asked.answer;
  const hasWork = ({ id, outcome }: PublishReview) =>
    outcome === "new" || (outcome === "unchanged" && !federation.get("service", id)?.promoted);
  const chosen = preview?.reviews.filter((one) => hasWork(one) && !leftOut.has(one.id)) ?? [];

  function label() {
    if (!chosen[0]) return "Publish";
    return service === null
      ? `Publish ${count(chosen.length, "service")}`
      : `Publish version ${chosen[0].version}`;
  }

  return (
    <Dialog
      wide
      title={`Publish ${service === null ? "the promoted services" : federation.nameOf(service)}`}
      text="A published version never changes, and its number is never given again."
      action={{
        label: label(),
        disabled: chosen.length === 0,
        run: () =>
          preview &&
          publish(
            chosen.map(({ id }) => id),
            preview.revision,
          ),
      }}
    >
      <AnswerView asked={asked}>
        {({ reviews }) =>
          service === null ? (
            <Many
              reviews={reviews}
              leftOut={leftOut}
              onToggle={(id) => setLeftOut(toggled(leftOut, id))}
            />
          ) : (
            reviews.map((review) => <Review key={review.id} review={review} />)
          )
        }
      </AnswerView>
    </Dialog>
  );
}

interface ManyProps {
  reviews: PublishReview[];
  leftOut: ReadonlySet<Id>;
  onToggle: (id: Id) => void;
}

const CONCERNS = [
  { text: "blocked", tone: "error", has: (it) => it.outcome === "blocked" },
  { text: "can turn away callers", tone: "warning", has: (it) => it.can_turn_away },
  { text: "with leaks", tone: "warning", has: (it) => it.leaks.length > 0 },
  {
    text: "with findings",
    tone: "warning",
    has: (it) => [...it.findings, ...it.diagnostics].some(({ severity }) => severity !== "note"),
  },
] as const satisfies { text: string; tone: string; has: (review: PublishReview) => boolean }[];

function gravity(review: PublishReview): number {
  const worst = CONCERNS.findIndex(({ has }) => has(review));
  return worst < 0 ? 0 : CONCERNS.length - worst;
}

/** The gravest come first, and the totals speak for those that are not yet shown. */
function Many({ reviews, leftOut, onToggle }: ManyProps) {
  if (reviews.length === 0)
    return <p>No service is marked as promoted and has a contract. Select one to publish it.</p>;
  const changed = reviews.filter(({ outcome }) => outcome !== "unchanged");
  const unchanged = reviews.length - changed.length;
  if (changed.length === 0) return <p>Every promoted service is published as it stands.</p>;
  return (
    <div className="stack">
      <div className="row wrap totals">
        {CONCERNS.map(({ text, tone, has }) => {
          const total = changed.filter(has).length;
          return (
            total > 0 && (
              <Badge key={text} tone={tone}>
                {count(total, text, text)}
              </Badge>
            )
          );
        })}
        {unchanged > 0 && <Badge>{count(unchanged, "unchanged", "unchanged")}</Badge>}
      </div>
      <Capped
        items={changed.toSorted((a, b) => gravity(b) - gravity(a))}
        show={(review) => (
          <section className="card candidate stack" key={review.id}>
            <label className="check">
              <input
                type="checkbox"
                disabled={review.outcome === "blocked"}
                checked={review.outcome === "new" && !leftOut.has(review.id)}
                onChange={() => onToggle(review.id)}
              />
              <ServiceName {...review} />
              {review.version !== null && <Badge>Version {review.version}</Badge>}
            </label>
            <Review review={review} />
          </section>
        )}
      />
    </div>
  );
}
