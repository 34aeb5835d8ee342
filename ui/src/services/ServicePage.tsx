import { ChevronRight, Download } from "lucide-react";
import { call } from "../backend";
import { navigate, type ServiceView } from "../frame/navigation";
import { Button } from "../kit/Button";
import { showDialog } from "../kit/Dialog";
import { Segmented } from "../kit/inputs";
import { Place, Spacer } from "../kit/layout";
import { report, showToast } from "../kit/toast";
import { PublishDialog } from "../registry/PublishDialog";
import { DomainMark } from "../workspace/DomainMark";
import type { Stored } from "../workspace/federation";
import { DeleteButton } from "../workspace/RecordInspector";
import { useWorkspace } from "../workspace/store";
import { Details } from "./Details";
import { Promotion } from "./Promotion";
import { Status } from "./Status";

const VIEWS: { value: ServiceView; label: string }[] = [
  { value: "promotion", label: "Promotion" },
  { value: "details", label: "Details" },
];

export function ServicePage({ service, view }: { service: Stored<"service">; view: ServiceView }) {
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
          <button type="button" className="link" onClick={() => navigate({ selected: id })}>
            Services
          </button>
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
              onChange={(serviceView) => navigate({ selected: id, serviceView })}
            />
          )}
          {contract && !service.imported && (
            <Button onClick={() => showDialog(<PublishDialog service={id} />)}>Publish…</Button>
          )}
          {contract && (
            <Button
              look="primary"
              icon={Download}
              disabled={contract.is_blocked}
              title={contract.is_blocked ? "Mend what blocks it first" : undefined}
              onClick={() => report(save)}
            >
              Save promoted contract…
            </Button>
          )}
        </>
      }
    >
      {contract && view === "promotion" ? (
        <Promotion service={service} />
      ) : (
        <Details service={service} />
      )}
    </Place>
  );
}
