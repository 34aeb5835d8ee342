import { Check, CircleHelp, X } from "lucide-react";
import type { ReactNode } from "react";
import type { Attempt, Hop, Id } from "../../backend";
import { Link } from "../../kit/Button";
import { Badge, Prose } from "../../kit/notices";
import { navigate, reveal } from "../../workspace/location";
import { useFederation } from "../../workspace/store";
import { routeText } from "../records/Crossings";
import { DomainMark } from "../records/DomainMark";
import { RowLinks, Token } from "../records/Token";
import "./access.css";

export const isAdmitted = (hop: Hop) => hop.routes.some(({ admitted }) => admitted);

export const isFromAnyMember = (hop: Hop) => hop.from === "*";

export const STANDINGS = {
  admitted: { text: "Admitted", icon: Check, tone: "good" },
  open: { text: "Its provider decides", icon: CircleHelp, tone: undefined },
  undecided: { text: "Not known", icon: CircleHelp, tone: undefined },
  refused: { text: "Refused", icon: X, tone: "error" },
} as const;

export function standingOf(hop: Hop): keyof typeof STANDINGS {
  if (!isAdmitted(hop)) return "refused";
  if (attemptOf(hop)?.undecided) return "undecided";
  return hop.is_imported && !attemptOf(hop)?.by_summary ? "open" : "admitted";
}

/** The route that later hops follow, or else the first that was tried. */
export const attemptOf = (hop: Hop): Attempt | undefined => hop.routes[hop.taken ?? 0];

/** One call of a decision. Its children say how the caller came by the token. */
export function HopStep(props: { hop: Hop; number: number; children: ReactNode }) {
  const { hop, number } = props;
  const admitted = isAdmitted(hop);
  const { text, ...look } = STANDINGS[standingOf(hop)];
  const open = () => navigate({ place: "services", tab: "details", selected: hop.service_id });
  return (
    <div className={admitted ? "step" : "step refused"}>
      <span className="step-number">{number}</span>
      <header className="row wrap">
        <DomainMark id={hop.domain_id} />
        <button type="button" className="step-title" onClick={open}>
          {hop.service} · {hop.action}
        </button>
        <Badge {...look}>{text}</Badge>
        {hop.parent !== null && (
          <span className="faint">
            called by hop {hop.parent + 1}, as {hop.as === "self" ? "itself" : "the requester"}
          </span>
        )}
      </header>
      {hop.repeats !== null ? (
        <p className="muted">The same call, with the same token, as hop {hop.repeats + 1}.</p>
      ) : (
        <dl className="facts">
          <TokenFact
            owner={isFromAnyMember(hop) ? null : hop.from_id}
            claims={hop.token}
            label="From"
          >
            {props.children}
          </TokenFact>
          {hop.routes.map((attempt) => (
            <AttemptFacts key={attempt.route} hop={hop} attempt={attempt} />
          ))}
          {!admitted &&
            hop.closed_routes.map(({ route, reason }) => (
              <Fact key={route} label="Closed">
                <span className="muted">
                  The {route} route: {reason}.
                </span>
              </Fact>
            ))}
        </dl>
      )}
    </div>
  );
}

function AttemptFacts({ hop, attempt }: { hop: Hop; attempt: Attempt }) {
  const { route, federated, token, rows, dropped, rule, missing, besides, undecided } = attempt;
  return (
    <>
      <Fact label="Route">
        {routeText(route)}
        {rows.length > 0 && <RowLinks rows={rows} />}
      </Fact>
      {federated && <TokenFact owner={null} claims={federated} />}
      {route !== "local" && attempt.is_followed && (
        <TokenFact owner={hop.domain_id} claims={token} />
      )}
      {dropped.length > 0 && (
        <Fact label="Dropped">
          <span className="muted">{dropped.join(", ")}</span>
        </Fact>
      )}
      {rule !== null && (
        <Fact label="Meets">
          <Prose text={rule} />
        </Fact>
      )}
      {besides.length > 0 && <Fact label="Also brings">{besides.join(" and ")}</Fact>}
      {undecided !== null && (
        <Fact label="Not known">
          <span>
            <Prose text={undecided} />{" "}
            <Link onClick={() => reveal(hop.service_id)}>Say so in the promotion…</Link>
          </span>
        </Fact>
      )}
      {missing.length > 0 && (
        <Fact label="Lacks">
          <strong className="severity-error">{missing.join(" and ")}</strong>
        </Fact>
      )}
    </>
  );
}

function Fact({ label, children }: { label: string; children: ReactNode }) {
  return (
    <>
      <dt className="clip" title={label}>
        {label}
      </dt>
      <dd className="stack tight">{children}</dd>
    </>
  );
}

interface TokenFactProps {
  label?: string;
  owner: Id | null;
  claims: string[];
  children?: ReactNode;
}

function TokenFact({ label = "In", owner, claims, children }: TokenFactProps) {
  const name = useFederation().nameOf(owner);
  return (
    <Fact label={label === "From" && owner === null ? "Any member" : `${label} ${name}`}>
      <Token claims={claims} owner={owner} />
      {children}
    </Fact>
  );
}
