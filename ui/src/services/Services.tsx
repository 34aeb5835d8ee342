import { FileCode2 } from "lucide-react";
import { perform } from "../frame/actions";
import { reveal, useCurrentDomain, useNavigation } from "../frame/navigation";
import { Button } from "../kit/Button";
import { showDialog } from "../kit/Dialog";
import { Section } from "../kit/layout";
import type { Column } from "../kit/Table";
import { count } from "../kit/text";
import { DomainName } from "../workspace/DomainMark";
import type { Stored } from "../workspace/federation";
import { RecordList } from "../workspace/RecordList";
import { useFederation } from "../workspace/store";
import { Rules } from "./Rules";
import { ServiceDialog } from "./ServiceDialog";
import { ServicePage } from "./ServicePage";
import { PromotedCheck, Status } from "./Status";
import "./services.css";

export function Services() {
  const federation = useFederation();
  const domain = useCurrentDomain();
  const view = useNavigation((state) => state.serviceView);
  const opened = federation.get(
    "service",
    useNavigation((state) => state.selected),
  );
  if (opened && view !== "list")
    return <ServicePage key={opened.id} service={opened} view={view} />;

  const columns: Column<Stored<"service">>[] = [
    {
      title: "Service",
      width: "3fr",
      cell: ({ id, name }) => (
        <button
          type="button"
          className="link clip"
          tabIndex={-1}
          onMouseDown={(event) => event.stopPropagation()}
          onClick={() => reveal(id)}
        >
          {name}
        </button>
      ),
    },
    { title: "Domain", width: "2fr", cell: ({ domain }) => <DomainName id={domain} /> },
    {
      title: "Actions",
      width: "3fr",
      cell: ({ id }) => <Actions names={federation.viewOf(id)?.actions ?? []} />,
    },
    { title: "Promotion", width: "190px", cell: (service) => <Status service={service} /> },
  ];
  return (
    <RecordList
      label="services"
      heading={<h1>Services</h1>}
      records={federation.all("service")}
      columns={columns}
      nameOf={({ name }) => name}
      textOf={({ domain }) => federation.nameOf(domain)}
      onOpen={({ id }) => reveal(id)}
      inspect={(service) => (
        <>
          <Section>
            <PromotedCheck service={service} />
            <Button onClick={() => reveal(service.id)}>
              {service.contract === null ? "Open" : "Preview the promotion"}
            </Button>
          </Section>
          <Rules service={service} />
        </>
      )}
      tools={
        <>
          {domain && (
            <Button onClick={() => showDialog(<ServiceDialog domain={domain.id} />)}>
              New service
            </Button>
          )}
          <Button onClick={() => perform("add-folder")}>Add a folder…</Button>
        </>
      }
      create={{ label: "Add contracts…", run: () => perform("add-contracts") }}
      empty={{
        icon: FileCode2,
        tools: <Button onClick={() => perform("fetch-contracts")}>Fetch…</Button>,
        title: "No services yet",
        text: "Drop a WSDL on this window, or choose one. You will see it restated in federated attributes, as partners will.",
      }}
    />
  );
}

function Actions({ names }: { names: string[] }) {
  return (
    <span className="clip muted">
      {names.length > 3 ? count(names.length, "action") : names.join(", ")}
    </span>
  );
}
