/** One answer, given for some services of a domain at once. */
import { useState } from "react";
import type { Edit, Id } from "../../backend";
import { Check } from "../../kit/inputs";
import { count } from "../../kit/text";
import { EditDialog } from "../../shared/records/confirm";
import type { Stored } from "../../workspace/federation";
import { useFederation } from "../../workspace/store";

export type Service = Stored<"service">;

export interface Waiting {
  /** Those that the answer is for. */
  services: Id[];
  /** Those that wait for it too, and get it if the user says so. */
  others?: Id[];
}

/** As one step of history, which `deed` begins: "Keep the issuer urn:a in". */
export function editOf(
  services: Service[],
  deed: string,
  change: (own: Service) => Partial<Service>,
): Edit {
  const whom = services.length === 1 ? services[0]?.name : count(services.length, "service");
  return {
    edit: "batch",
    summary: `${deed} ${whom}`,
    edits: services.map((own) => ({
      edit: "update",
      id: own.id,
      before: own,
      after: { ...own, ...change(own) },
    })),
  };
}

export function useServiceChoice({ services, others = [] }: Waiting, isForAll: boolean) {
  const federation = useFederation();
  const [all, setAll] = useState(isForAll);
  const ids = all ? [...services, ...others] : services;
  return {
    chosen: ids.flatMap((id) => federation.get("service", id) ?? []),
    choice: others.length > 0 && (
      <Check checked={all} onChange={setAll}>
        Also for the {count(others.length, "other service that waits", "other services that wait")}{" "}
        for this
      </Check>
    ),
  };
}

interface Props extends Waiting {
  title: string;
  text: string;
  label: string;
  deed: string;
  change: (own: Service) => Partial<Service>;
  /** Whether the answer is likely to be the same for the others. */
  isForAll?: boolean;
}

export function ForServicesDialog({ deed, change, isForAll = false, ...props }: Props) {
  const { chosen, choice } = useServiceChoice(props, isForAll);
  return (
    <EditDialog
      title={props.title}
      text={props.text}
      label={props.label}
      edit={editOf(chosen, deed, change)}
    >
      {choice}
    </EditDialog>
  );
}
