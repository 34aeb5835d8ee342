import { FileCode2 } from "lucide-react";
import { Button, Link } from "../../kit/Button";
import { DialogButton } from "../../kit/Dialog";
import { Section } from "../../kit/layout";
import type { Column } from "../../kit/Table";
import { count } from "../../kit/text";
import { DomainName } from "../../shared/records/DomainMark";
import { RecordList } from "../../shared/records/RecordList";
import { chooseContracts } from "../../shared/services/AddContractsDialog";
import { FetchContractsDialog } from "../../shared/services/FetchContractsDialog";
import { ServiceDialog } from "../../shared/services/ServiceDialog";
import { PromotedCheck, Status } from "../../shared/services/Status";
import type { Stored } from "../../workspace/federation";
import { reveal, useAddress, useCurrentDomain, useSelected } from "../../workspace/location";
import { useFederation } from "../../workspace/store";
import { Rules } from "./Rules";
import { ServicePage } from "./ServicePage";
import "./services.css";

export function Services() {
  const federation = useFederation();
  const domain = useCurrentDomain();
  const view = useAddress("services")?.tab;
  const opened = federation.get("service", useSelected());
  if (opened && view) return <ServicePage key={opened.id} service={opened} view={view} />;

  const columns: Column<Stored<"service">>[] = [
    {
      title: "Service",
      width: "3fr",
      cell: ({ id, name }) => (
        <Link
          className="clip"
          tabIndex={-1}
          onMouseDown={(event) => event.stopPropagation()}
          onClick={() => reveal(id)}
        >
          {name}
        </Link>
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
            <DialogButton dialog={<ServiceDialog domain={domain.id} />}>New service</DialogButton>
          )}
          <Button onClick={() => chooseContracts("folder")}>Add a folder…</Button>
        </>
      }
      create={{ label: "Add contracts…", run: () => chooseContracts("files") }}
      empty={{
        icon: FileCode2,
        tools: <DialogButton dialog={<FetchContractsDialog />}>Fetch…</DialogButton>,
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
