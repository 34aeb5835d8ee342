import { Layers } from "lucide-react";
import type { Id } from "../../backend";
import { Button } from "../../kit/Button";
import { DialogButton, showDialog } from "../../kit/Dialog";
import { Section } from "../../kit/layout";
import { AttributeDialog } from "../../shared/attributes/AttributeDialog";
import { Conjunction, GrantChip, RowChips } from "../../shared/records/chips";
import { RecordList } from "../../shared/records/RecordList";
import { RowDialog } from "../../shared/records/RowDialog";
import type { Stored } from "../../workspace/federation";
import { useFederation } from "../../workspace/store";

export function Categories({ domain, rows }: { domain: Id; rows: Stored<"row">[] }) {
  const federation = useFederation();
  const open = (row?: Stored<"row">) =>
    showDialog(<RowDialog table={{ kind: "derive", of: domain }} row={row} />);
  return (
    <RecordList
      label="rows"
      heading={<p className="muted clip">Claims that follow from its other claims.</p>}
      records={rows}
      columns={[
        { title: "When", width: "3fr", cell: (row) => <Conjunction when={row.when} /> },
        { title: "Grant", width: "2fr", cell: (row) => <GrantChip row={row} /> },
      ]}
      nameOf={(row) => federation.rowText(row)}
      inspect={(row) => (
        <Section>
          <RowChips row={row} />
          <Button onClick={() => open(row)}>Change…</Button>
        </Section>
      )}
      onOpen={open}
      tools={
        <DialogButton dialog={<AttributeDialog owner={domain} source="derived" />}>
          New category
        </DialogButton>
      }
      create={{ label: "New row", run: () => open() }}
      empty={{
        icon: Layers,
        title: "Nothing is derived",
        text: "A row grants one claim on the strength of others: an officer of five years is senior. A category is an attribute that only rows grant.",
      }}
    />
  );
}
