import { UsersRound } from "lucide-react";
import { useState } from "react";
import type { AudienceStanding, DomainAudience, Needs, Target } from "../../backend";
import { Link } from "../../kit/Button";
import { Capped } from "../../kit/Capped";
import { Empty } from "../../kit/layout";
import { Notice } from "../../kit/notices";
import { count } from "../../kit/text";
import { changeDraft, tryCall, useDraft } from "../../shared/access/callDraft";
import { ASSUMED } from "../../shared/access/ReachMark";
import { routeText } from "../../shared/records/Crossings";
import { DomainMark, DomainName } from "../../shared/records/DomainMark";
import { ActionPicker } from "../../shared/records/RecordPicker";
import { Alternatives } from "../../shared/records/Token";
import { AnswerView } from "../../workspace/AnswerView";
import type { ServiceAction } from "../../workspace/addresses";
import { useFederation } from "../../workspace/store";
import { useAsk } from "../../workspace/useAsk";

/** So many domains or calls are simply listed. */
const FEW = 5;

/** Who can reach this? */
export function ServiceAudience() {
  const { target } = useDraft();
  return (
    <>
      <div className="question">
        <span className="muted">Who can reach</span>
        <ActionPicker value={target} onChange={(target) => changeDraft({ target })} />
      </div>
      {target ? (
        <Domains key={`${target.service} ${target.action}`} target={target} />
      ) : (
        <Empty
          icon={UsersRound}
          title="Choose a service"
          text="You will see what its whole chain of calls needs, in each domain's own attributes."
        />
      )}
    </>
  );
}

function Domains({ target }: { target: ServiceAction }) {
  return (
    <AnswerView asked={useAsk("audience", [target.service, target.action])}>
      {({ summary, chain, imported, by_summary, any_member, credentials, domains }) => (
        <div className="scroll">
          <div className="caption stack tight">
            <strong className="audience-summary">{summary}</strong>
            <p className="muted">{ASSUMED}</p>
            {chain.length > 0 && <Chain chain={chain} />}
          </div>
          {imported.length > 0 && (
            <div className="caption">
              <Notice severity="note">
                Of {imported.join(", ")} only the contract is known here. What is listed is needed,
                but may not be enough: the provider decides.
              </Notice>
            </div>
          )}
          {by_summary.length > 0 && (
            <div className="caption">
              <Notice severity="note">
                For {by_summary.join(", ")} this rests on border summaries.
              </Notice>
            </div>
          )}
          {credentials.length > 0 && (
            <div className="caption">
              <Notice severity="note">
                <Capped items={credentials} show={(text) => <span key={text}>{text}</span>} />
              </Notice>
            </div>
          )}
          <table className="sheet audience">
            <thead>
              <tr>
                <th>Domain</th>
                <th>Whoever holds</th>
                <th>Listed users</th>
              </tr>
            </thead>
            <tbody>
              {any_member && <AnyMemberRow needs={any_member} target={target} />}
              <DomainRows domains={domains} target={target} />
            </tbody>
          </table>
        </div>
      )}
    </AnswerView>
  );
}

function Chain({ chain }: { chain: Target[] }) {
  const names = chain.map(({ service, action }) => `${service} · ${action}`).join(", ");
  if (chain.length <= FEW) return <p className="muted">It calls {names}.</p>;
  return (
    <details className="muted">
      <summary>It calls {count(chain.length, "action")}, directly or not</summary>
      {names}
    </details>
  );
}

/** Of many domains, those that get in come first, and those that do not are folded away. */
function DomainRows({ domains, target }: { domains: DomainAudience[]; target: ServiceAction }) {
  const [isUnfolded, setUnfolded] = useState(false);
  const rows = (all: DomainAudience[]) =>
    all.map((audience) => <DomainRow key={audience.domain} audience={audience} target={target} />);
  if (domains.length <= FEW) return rows(domains);
  const that = (wanted: AudienceStanding) => domains.filter(({ standing }) => standing === wanted);
  const closed = that("nobody");
  const admitted = closed.filter((it) => it.admitted?.sets.length).length;
  return (
    <>
      {rows([...that("reaches"), ...that("unknown")])}
      {closed.length > 0 && (
        <tr>
          <td colSpan={3}>
            <Link aria-expanded={isUnfolded} onClick={() => setUnfolded(!isUnfolded)}>
              {isUnfolded ? "Hide" : "Show"} the {count(closed.length, "domain")} of which nobody
              gets in
            </Link>
            {admitted > 0 && (
              <span className="muted"> The first hop admits callers of {admitted} of them.</span>
            )}
          </td>
        </tr>
      )}
      {isUnfolded && rows(closed)}
    </>
  );
}

function AnyMemberRow({ needs, target }: { needs: Needs; target: ServiceAction }) {
  return (
    <tr>
      <th scope="row">
        <span className="row">
          <DomainMark id={null} />
          <span className="clip">Any member</span>
        </span>
        <span className="help">in federated claims</span>
      </th>
      <td>
        <Alternatives needs={needs} owner={null} />
      </td>
      <td>
        <Link onClick={() => tryCall({ caller: { kind: "federated", holds: [] }, target })}>
          Try a call
        </Link>
      </td>
    </tr>
  );
}

function DomainRow({ audience, target }: { audience: DomainAudience; target: ServiceAction }) {
  const federation = useFederation();
  const { domain, routes, permitted, admitted, sends, is_unseen, users, unknown } = audience;
  // With its tables elsewhere, "nobody" would only mean that none of them is here.
  const isSilent =
    (sends !== null || is_unseen) && permitted.sets.length === 0 && !permitted.incomplete;
  return (
    <tr>
      <th scope="row">
        <DomainName id={domain} />
        <span className="help">{routes.map(routeText).join("; ") || "no route"}</span>
      </th>
      <td>
        <div className="stack">
          {!isSilent && <Alternatives needs={permitted} owner={domain} />}
          {is_unseen && (
            <span className="muted">
              Not known: whoever it sends out with what any member needs.
            </span>
          )}
          {sends && (
            <div className="stack tight">
              <span className="help">By its border summary, it can send</span>
              <Alternatives needs={sends} owner={null} />
            </div>
          )}
          {admitted && (
            <div className="stack tight">
              <span className="help">The first hop alone admits</span>
              <Alternatives needs={admitted} owner={domain} />
            </div>
          )}
        </div>
      </td>
      <td>
        <div className="row wrap">
          {users.length + unknown.length === 0 && (
            <span className="faint">{sends || is_unseen ? "not listed here" : "none"}</span>
          )}
          <Capped
            items={[...users, ...unknown]}
            show={(user) => (
              <Link key={user} onClick={() => tryCall({ caller: { kind: "user", user }, target })}>
                {federation.get("user", user)?.name}
                {unknown.includes(user) && " (not known)"}
              </Link>
            )}
          />
        </div>
      </td>
    </tr>
  );
}
