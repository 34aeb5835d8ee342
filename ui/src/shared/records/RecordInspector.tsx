import { Trash2 } from "lucide-react";
import type { ReactNode } from "react";
import type { Id } from "../../backend";
import { IconButton } from "../../kit/Button";
import { Inspector } from "../../kit/layout";
import { remove } from "./removal";

export function DeleteButton({ id, name }: { id: Id; name: string }) {
  return <IconButton icon={Trash2} label={`Delete ${name}`} onClick={() => remove(id, name)} />;
}

/** The inspector of one record, which can delete it. */
export function RecordInspector({
  id,
  name,
  children,
}: {
  id: Id;
  name: string;
  children: ReactNode;
}) {
  return (
    // The key keeps what was typed for one record from showing under the next.
    <Inspector key={id} title={name} tools={<DeleteButton id={id} name={name} />}>
      {children}
    </Inspector>
  );
}
