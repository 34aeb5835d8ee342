import { useEffect } from "react";
import type { Mend } from "../../backend";
import { Link } from "../../kit/Button";
import { Capped } from "../../kit/Capped";
import { FailureView } from "../../kit/FailureView";
import { Prose, SeverityIcon } from "../../kit/notices";
import { count } from "../../kit/text";
import { DomainMark } from "../../shared/records/DomainMark";
import { remembered, reveal } from "../../workspace/location";
import { useFederation } from "../../workspace/store";
import { type Asked, useAsk } from "../../workspace/useAsk";
import { RemedyButtons } from "./RemedyButtons";

const FIRST_SHOWN = 2;

const useUnfolded = remembered(false);

const useLast = remembered<{ mends?: Mend[] }>({});

/** On coming back, the last answer holds their place, so that no row moves under the pointer. */
export function useMends(): Asked<Mend[]> {
  const asked = useAsk("mends", null);
  const { answer } = asked;
  useEffect(() => answer && useLast.setState({ mends: answer }), [answer]);
  return answer ? asked : { ...asked, answer: useLast.getState().mends, stale: true };
}

/** The same from one revision to the next. */
export const keyOfMend = ({ domain, diagnostic }: Pick<Mend, "domain" | "diagnostic">) =>
  JSON.stringify([domain, diagnostic.remedy ?? diagnostic.message]);

/** What the core found when it tried the mend. */
export function triedText({ unblocks, unblocks_if_kept: kept, services }: Mend): string {
  if (!unblocks) return "";
  const some = ({ length }: unknown[]) => {
    if (services.length === 1) return length === 1 ? "unblocks it" : "does not unblock it yet";
    if (length === services.length) return `unblocks all ${length}`;
    return length === 0 ? "unblocks none yet" : `unblocks ${length}`;
  };
  if (!kept) return `Mending it ${some(unblocks)}.`;
  if (kept.length === unblocks.length) return `Either answer ${some(unblocks)}.`;
  return `As ours it ${some(unblocks)}; kept, it ${some(kept)}.`;
}

interface Props {
  asked: Asked<Mend[]>;
  /** The one whose services alone are listed. */
  chosen: Mend | undefined;
  onChoose: (key: string | null) => void;
}

/** What to mend first, each once for all the services that wait for it. */
export function Mends({ asked, chosen, onChoose }: Props) {
  const isUnfolded = useUnfolded();
  if (asked.failure) return <FailureView {...asked} />;
  const mends = asked.answer ?? [];
  if (mends.length === 0) return null;
  const first = chosen ? [chosen] : mends.slice(0, FIRST_SHOWN);
  const blocks = mends.filter(({ diagnostic }) => diagnostic.severity === "error").length;
  const totals = [count(blocks, "block"), count(mends.length - blocks, "warning")];
  return (
    <section className="mends" aria-label="What to mend first" aria-busy={asked.stale}>
      <header className="row">
        <h3>What to mend first</h3>
        <span className="muted grow">{totals.filter((it) => !it.startsWith("0 ")).join(", ")}</span>
        {mends.length > first.length && (
          <Link aria-expanded={isUnfolded} onClick={() => useUnfolded.setState(!isUnfolded, true)}>
            {isUnfolded ? "Show fewer" : `Show all ${mends.length.toLocaleString("en")}`}
          </Link>
        )}
      </header>
      <div className="mend-list">
        <Capped
          items={isUnfolded ? mends : first}
          show={(mend) => (
            <MendRow
              key={keyOfMend(mend)}
              mend={mend}
              isChosen={mend === chosen}
              onChoose={onChoose}
            />
          )}
        />
      </div>
    </section>
  );
}

function MendRow({
  mend,
  isChosen,
  onChoose,
}: { mend: Mend; isChosen: boolean } & Pick<Props, "onChoose">) {
  const federation = useFederation();
  const { domain, diagnostic, need, services } = mend;
  const [only] = services.length === 1 ? services : [];
  // The other messages name one service's operations, or a host without its port.
  const isShared =
    !diagnostic.remedy ||
    ["choose-issuer", "map-claim", "change-uri"].includes(diagnostic.remedy.kind);
  return (
    <div className="mend row">
      <SeverityIcon severity={diagnostic.severity} />
      <div className="grow">
        <Prose text={isShared ? diagnostic.message : `${need} is needed`} />
        <span className="row muted">
          <DomainMark id={domain} />
          {only === undefined ? (
            <Link
              aria-pressed={isChosen}
              onClick={() => onChoose(isChosen ? null : keyOfMend(mend))}
            >
              {count(services.length, "service")} of {federation.nameOf(domain)}
            </Link>
          ) : (
            <Link className="clip" onClick={() => reveal(only)}>
              {federation.nameOf(only)}
            </Link>
          )}
          <span className="clip">{triedText(mend)}</span>
        </span>
      </div>
      <RemedyButtons diagnostic={diagnostic} domain={domain} services={services} />
    </div>
  );
}
