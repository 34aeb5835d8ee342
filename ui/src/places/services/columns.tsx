import { Wrench } from "lucide-react";
import { Link } from "../../kit/Button";
import { type Column, clipped } from "../../kit/Table";
import { count, splitTail } from "../../kit/text";
import { DomainMark, DomainName } from "../../shared/records/DomainMark";
import { Source } from "../../shared/services/Source";
import { Status } from "../../shared/services/Status";
import type { Federation, Stored } from "../../workspace/federation";
import { reveal } from "../../workspace/location";

type ServiceColumn = Column<Stored<"service">>;

/** Beside the inspector, which says the rest, there is room for few. */
export function columnsOf(federation: Federation, isNarrow: boolean): ServiceColumn[] {
  const name: ServiceColumn = {
    title: "Service",
    width: "4fr",
    cell: ({ id, name, domain }) => (
      <>
        {isNarrow && <DomainMark id={domain} />}
        <Link
          className="clip"
          title={federation.nameOf(id)}
          tabIndex={-1}
          onMouseDown={(event) => event.stopPropagation()}
          onClick={() => reveal(id)}
        >
          {name}
        </Link>
      </>
    ),
  };
  const domain: ServiceColumn = {
    title: "Domain",
    width: "2fr",
    cell: ({ domain }) => <DomainName id={domain} />,
  };
  const status: ServiceColumn = {
    title: "Status",
    width: "150px",
    cell: (service) => <Status service={service} />,
  };
  const actions: ServiceColumn = {
    title: "Actions",
    width: "4fr",
    cell: ({ id }) => {
      const names = federation.viewOf(id)?.actions ?? [];
      return clipped(names.length > 3 ? count(names.length, "action") : names.join(", "), "muted");
    },
  };
  const source: ServiceColumn = {
    title: "Source",
    width: "5fr",
    cell: ({ id }) => {
      const contract = federation.viewOf(id)?.contract;
      return contract ? (
        <Source text={contract.source} />
      ) : (
        <span className="faint">No contract</span>
      );
    },
  };
  const needs: ServiceColumn = {
    title: "Needs",
    width: "6fr",
    cell: (service) => <Needs federation={federation} service={service} />,
  };
  const [first, last] = isNarrow ? [[name], []] : [[name, domain], [needs]];
  if (federation.all("service").every(({ contract }) => contract === null))
    return [...first, actions, status, ...last];
  return [...first, source, status, ...last];
}

const sentence = (text: string) => text.charAt(0).toUpperCase() + text.slice(1);

/** The end of an address is what tells it from the next. */
const shortened = (need: string) =>
  need.replace(/`([^`]*)`/g, (_, name: string) =>
    name.includes("/") ? `…${splitTail(name)[1]}` : name,
  );

/** What a blocked service needs of its owner; what any other needs of its callers. */
function Needs({ federation, service }: { federation: Federation; service: Stored<"service"> }) {
  const contract = federation.viewOf(service.id)?.contract;
  if (!contract) {
    const rules = service.permit.map(({ when }) =>
      when.length > 0 ? federation.conditionsText(when) : "anyone",
    );
    return clipped([...new Set(rules)].join("; "), "muted");
  }
  if (!contract.is_blocked) return clipped(sentence(contract.callers_need), "muted");
  return (
    <>
      <Wrench className="severity-error" role="img" aria-label="To mend" />
      <span className="clip" title={contract.to_mend.map(sentence).join("\n").replaceAll("`", "")}>
        {sentence(contract.to_mend.map(shortened).join("; "))}
      </span>
    </>
  );
}
