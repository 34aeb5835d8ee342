import { skipToken } from "@tanstack/react-query";
import { Check, CircleHelp, Lock, Minus } from "lucide-react";
import { useState } from "react";
import type { GridCell, GridRow, Id } from "../../backend";
import { Link } from "../../kit/Button";
import { FailureView } from "../../kit/FailureView";
import { SearchBox } from "../../kit/inputs";
import { Section } from "../../kit/layout";
import { Badge } from "../../kit/notices";
import { count, matches } from "../../kit/text";
import { useMayBeUnknown } from "../../shared/access/ReachMark";
import { DomainMark, DomainName } from "../../shared/records/DomainMark";
import { Working } from "../../workspace/AnswerView";
import type { Stored } from "../../workspace/federation";
import { navigate, reveal } from "../../workspace/location";
import { useFederation } from "../../workspace/store";
import { useAsk } from "../../workspace/useAsk";

const LOOKS = {
  permitted: { text: "Someone gets in", icon: Check, tone: "good" },
  open: { text: "Not known", icon: CircleHelp, tone: undefined },
  met: { text: "Meets the contract, but nobody is permitted", icon: Lock, tone: "warning" },
  unmet: { text: "Cannot meet the contract", icon: Minus, tone: undefined },
  unknown: { text: "Not known", icon: CircleHelp, tone: "error" },
} as const;

const FIRST_SERVICES = 20;
const FIRST_DOMAINS = 20;

function lookOf({ permitted, unknown, contract_met }: GridCell) {
  if (permitted === null || contract_met === null) return LOOKS.unknown;
  if (permitted === 0 && unknown > 0) return LOOKS.open;
  return permitted > 0 ? LOOKS.permitted : contract_met > 0 ? LOOKS.met : LOOKS.unmet;
}

/** The promoted services against the domains. Only the part that shows is asked for. */
export function ContractGrid() {
  const federation = useFederation();
  const promoted = federation.all("service").filter(({ promoted }) => promoted);
  const services = usePage(promoted, FIRST_SERVICES);
  const domains = usePage(federation.all("domain"), FIRST_DOMAINS);
  const asked = useAsk("grid", promoted.length > 0 ? [services.shown, domains.shown] : skipToken);
  const rows = asked.failure ? undefined : asked.answer;
  const hasAnyMember = rows?.some(({ any_member }) => any_member) ?? false;
  const mayBeUnknown = useMayBeUnknown() || hasAnyMember;
  const title = "Who can use which promoted service";
  if (promoted.length === 0) {
    return (
      <Section title={title}>
        <p className="faint">
          No service is offered through the federation yet. Mark one as promoted in{" "}
          <Link onClick={() => navigate({ place: "services" })}>Services</Link>.
        </p>
      </Section>
    );
  }
  return (
    <div className="contract-grid">
      <header className="bar">
        <h3 className="grow clip">{title}</h3>
        {(!asked.answer || asked.stale) && !asked.failure && <Working />}
        <SearchBox label="Search promoted services" placeholder="Services" {...services.search} />
        {federation.all("domain").length > FIRST_DOMAINS && (
          <SearchBox label="Search domains" placeholder="Domains" {...domains.search} />
        )}
      </header>
      {asked.failure && <FailureView {...asked} />}
      <div className="scroll">
        <table className="sheet">
          <thead>
            <tr>
              <th>Service</th>
              {hasAnyMember && (
                <th>
                  <span className="row">
                    <DomainMark id={null} />
                    <span className="clip">Any member</span>
                  </span>
                </th>
              )}
              {domains.shown.map((domain) => (
                <th key={domain}>
                  <DomainName id={domain} />
                </th>
              ))}
              {domains.more && <th>{domains.more}</th>}
            </tr>
          </thead>
          <tbody aria-busy={asked.stale}>
            {services.shown.map((service, index) => (
              <ServiceRow key={service} service={service} row={rows?.[index]} />
            ))}
          </tbody>
        </table>
        {services.shown.length === 0 && <p className="caption faint">Nothing matches.</p>}
        {services.more && <p className="caption">{services.more}</p>}
      </div>
      <footer className="key">
        {[LOOKS.permitted, ...(mayBeUnknown ? [LOOKS.open] : []), LOOKS.met, LOOKS.unmet].map(
          ({ text, ...look }) => (
            <Badge key={text} {...look}>
              {text}
            </Badge>
          ),
        )}
        <span className="clip">Counts are actions.</span>
      </footer>
    </div>
  );
}

/** The first records that match a search, and a link to more of them. */
function usePage(records: Stored[], first: number) {
  const federation = useFederation();
  const [value, onChange] = useState("");
  const [limit, setLimit] = useState(first);
  const found = records.filter(({ id }) => !value || matches(value, federation.nameOf(id)));
  const more = found.length > limit && (
    <Link onClick={() => setLimit(limit + first)}>
      Show more ({(found.length - limit).toLocaleString("en")} left)
    </Link>
  );
  return { shown: found.slice(0, limit).map(({ id }) => id), search: { value, onChange }, more };
}

function ServiceRow({ service, row }: { service: Id; row: GridRow | undefined }) {
  const { actions, cells, any_member } = row ?? { actions: 0, cells: [], any_member: null };
  const federation = useFederation();
  const action = federation.viewOf(service)?.actions[0] ?? null;
  const showAudience = (service: Id) =>
    navigate({ place: "access", tab: "audience", draft: { target: { service, action } } });
  return (
    <tr>
      <th scope="row">
        <button type="button" className="row" onClick={() => reveal(service)}>
          <DomainMark id={federation.get("service", service)?.domain ?? null} />
          <span className="clip link">{federation.nameOf(service)}</span>
        </button>
      </th>
      {(any_member ? [any_member, ...cells] : cells).map((cell) => {
        const who = cell === any_member ? "Any member" : federation.nameOf(cell.domain);
        const { text, ...look } = lookOf(cell);
        const label = `${who}: ${text}. Of ${count(actions, "action")}, contract met for ${cell.contract_met ?? "?"}, permitted ${cell.permitted ?? "?"}${cell.unknown > 0 ? `, not known ${cell.unknown}` : ""}.`;
        const tally = `${cell.permitted === null ? "?" : cell.permitted || cell.unknown}/${actions}`;
        return (
          <td key={cell.domain}>
            <button
              type="button"
              aria-label={`${tally}. ${label}`}
              title={label}
              onClick={() => showAudience(service)}
            >
              <Badge {...look}>{tally}</Badge>
            </button>
          </td>
        );
      })}
    </tr>
  );
}
