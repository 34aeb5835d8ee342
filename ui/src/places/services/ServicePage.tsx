import { ChevronRight, Download } from "lucide-react";
import { call } from "../../backend";
import { Button, Link } from "../../kit/Button";
import { DialogButton } from "../../kit/Dialog";
import { Segmented } from "../../kit/inputs";
import { Place, Spacer } from "../../kit/layout";
import { report, showToast } from "../../kit/toast";
import { PublishDialog } from "../../shared/publishing/PublishDialog";
import { DomainMark } from "../../shared/records/DomainMark";
import { DeleteButton } from "../../shared/records/RecordInspector";
import { Source } from "../../shared/services/Source";
import { Status } from "../../shared/services/Status";
import type { ServiceTab } from "../../workspace/addresses";
import type { Stored } from "../../workspace/federation";
import { navigate } from "../../workspace/location";
import { useWorkspace } from "../../workspace/store";
import { Details } from "./Details";
import { Promotion } from "./Promotion";

const VIEWS: { value: ServiceTab; label: string }[] = [
  { value: "promotion", label: "Promotion" },
  { value: "details", label: "Details" },
];

export function ServicePage({ service, view }: { service: Stored<"service">; view: ServiceTab }) {
  const { federation, revision } = useWorkspace();
  const { id, name, domain } = service;
  const contract = federation.viewOf(id)?.contract;

  async function save() {
    showToast({
      text: "Promoted contract saved",
      path: await call("save_promotion", { service: id, revision }),
    });
  }

  return (
    <Place
      bar={
        <>
          <Link onClick={() => navigate({ place: "services", selected: id })}>Services</Link>
          <ChevronRight className="faint" />
          <DomainMark id={domain} />
          <h1 className="clip">{federation.nameOf(id)}</h1>
          <Status service={service} />
          <Spacer />
          <DeleteButton id={id} name={name} />
          {contract && (
            <Segmented
              label="View"
              options={VIEWS}
              value={view}
              onChange={(tab) => navigate({ place: "services", selected: id, tab })}
            />
          )}
          {contract && !service.imported && (
            <DialogButton dialog={<PublishDialog service={id} />}>Publish…</DialogButton>
          )}
          {contract && (
            <Button
              look="primary"
              icon={Download}
              disabled={contract.is_blocked}
              title={contract.is_blocked ? "Fix what blocks it first" : undefined}
              onClick={() => report(save)}
            >
              Save promoted contract…
            </Button>
          )}
        </>
      }
    >
      {contract && view === "promotion" ? (
        <>
          {!service.imported && (
            <p className="service-source row faint">
              From <Source text={contract.source} />
            </p>
          )}
          <Promotion service={service} />
        </>
      ) : (
        <Details service={service} />
      )}
    </Place>
  );
}
