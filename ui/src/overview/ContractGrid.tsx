import { Check, CircleHelp, Lock, Minus } from "lucide-react";
import { useState } from "react";
import { useHasImports } from "../access/ReachMark";
import type { GridCell, GridRow, Id } from "../backend";
import { navigate, reveal } from "../frame/navigation";
import { SearchBox } from "../kit/inputs";
import { Section } from "../kit/layout";
import { Badge } from "../kit/notices";
import { count, matches } from "../kit/text";
import { Answered } from "../workspace/Answered";
import { DomainMark, DomainName } from "../workspace/DomainMark";
import { useFederation } from "../workspace/store";
import { useAsk } from "../workspace/useAsk";

const LOOKS = {
  permitted: { text: "Someone gets in", icon: Check, tone: "good" },
  open: { text: "The provider decides", icon: CircleHelp, tone: undefined },
  met: { text: "Meets the contract, but nobody is permitted", icon: Lock, tone: "warning" },
  unmet: { text: "Cannot meet the contract", icon: Minus, tone: undefined },
  unknown: { text: "Not known", icon: CircleHelp, tone: "error" },
} as const;

const FIRST_PAGE = 30;

function lookOf({ permitted, unknown, contract_met }: GridCell) {
  if (permitted === null || contract_met === null) return LOOKS.unknown;
  if (permitted === 0 && unknown > 0) return LOOKS.open;
  return permitted > 0 ? LOOKS.permitted : contract_met > 0 ? LOOKS.met : LOOKS.unmet;
}

/** The promoted services against the domains. */
export function ContractGrid() {
  const federation = useFederation();
  const hasImports = useHasImports();
  const asked = useAsk("grid", null);
  const [query, setQuery] = useState("");
  const [limit, setLimit] = useState(FIRST_PAGE);
  const title = "Who can use which promoted service";
  if (!federation.all("service").some(({ promoted }) => promoted)) {
    return (
      <Section title={title}>
        <p className="faint">
          No service is offered through the federation yet. Mark one as promoted in{" "}
          <button type="button" className="link" onClick={() => navigate({ place: "services" })}>
            Services
          </button>
          .
        </p>
      </Section>
    );
  }
  const rows = (asked.answer ?? []).filter(({ service }) =>
    matches(query, federation.nameOf(service)),
  );
  return (
    <div className="contract-grid">
      <header className="bar">
        <h3 className="grow">{title}</h3>
        <SearchBox label="Search promoted services" value={query} onChange={setQuery} />
      </header>
      <Answered asked={asked}>
        {([first]) => (
          <div className="scroll">
            <table className="sheet">
              <thead>
                <tr>
                  <th>Service</th>
                  {first?.cells.map(({ domain }) => (
                    <th key={domain}>
                      <DomainName id={domain} />
                    </th>
                  ))}
                </tr>
              </thead>
              <tbody>
                {rows.slice(0, limit).map((row) => (
                  <ServiceRow key={row.service} row={row} />
                ))}
              </tbody>
            </table>
            {rows.length === 0 && <p className="caption faint">Nothing matches.</p>}
            {rows.length > limit && (
              <button type="button" className="link caption" onClick={() => setLimit(limit * 4)}>
                Show more ({(rows.length - limit).toLocaleString("en")} left)
              </button>
            )}
          </div>
        )}
      </Answered>
      <footer className="key">
        {[LOOKS.permitted, ...(hasImports ? [LOOKS.open] : []), LOOKS.met, LOOKS.unmet].map(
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

function ServiceRow({ row: { service, actions, cells } }: { row: GridRow }) {
  const federation = useFederation();
  const action = federation.viewOf(service)?.actions[0] ?? null;
  const showAudience = (service: Id) =>
    navigate({ place: "access", accessTab: "audience", draft: { aim: { service, action } } });
  return (
    <tr>
      <th scope="row">
        <button type="button" className="row" onClick={() => reveal(service)}>
          <DomainMark id={federation.get("service", service)?.domain ?? null} />
          <span className="clip link">{federation.nameOf(service)}</span>
        </button>
      </th>
      {cells.map((cell) => {
        const { text, ...look } = lookOf(cell);
        const label = `${federation.nameOf(cell.domain)}: ${text}. Of ${count(actions, "action")}, contract met for ${cell.contract_met ?? "?"}, permitted ${cell.permitted ?? "?"}${cell.unknown > 0 ? `, left to the provider ${cell.unknown}` : ""}.`;
        return (
          <td key={cell.domain}>
            <button
              type="button"
              aria-label={label}
              title={label}
              onClick={() => showAudience(service)}
            >
              <Badge {...look}>
                {cell.permitted === null ? "?" : cell.permitted || cell.unknown}/{actions}
              </Badge>
            </button>
          </td>
        );
      })}
    </tr>
  );
}
