import { useState } from "react";
import { call, type Id, TABLE_FORMATS, type TableFormat } from "../../backend";
import { Dialog } from "../../kit/Dialog";
import { SegmentedField, SelectField } from "../../kit/inputs";
import { Notice } from "../../kit/notices";
import { count } from "../../kit/text";
import { showToast } from "../../kit/toast";
import { useFederation } from "../../workspace/store";
import { useAsk } from "../../workspace/useAsk";

const FORMATS = Object.keys(TABLE_FORMATS).map((word) => ({
  value: word as TableFormat,
  label: word.toUpperCase(),
}));

export function ExportTablesDialog({ of = null }: { of?: Id | null }) {
  const domains = useFederation().domainOptions();
  const [domain, setDomain] = useState(of);
  const [format, setFormat] = useState<TableFormat>("xlsx");
  const notes = useAsk("notes_not_agreed", domain).answer ?? [];

  async function run() {
    const { folder, files, left_out } = await call("export_tables", { domain, format });
    const exported = `${count(files, "file")} exported`;
    showToast({ text: left_out ? `${exported}. ${left_out}` : exported, path: folder });
  }

  return (
    <Dialog
      title="Export tables"
      text="Attributes, outbound and inbound rows, and users. They import back as they are. Inbound rows and users are a domain's own: look before you hand them on."
      action={{ label: "Export…", run }}
    >
      <SelectField<Id | null>
        label="Tables of"
        value={domain}
        options={[{ value: null, label: "The federation and every domain" }, ...domains]}
        onChange={setDomain}
      />

      <SegmentedField
        label="Format"
        help={TABLE_FORMATS[format]}
        options={FORMATS}
        value={format}
        onChange={setFormat}
      />
      {notes.map((note) => (
        <Notice key={note} severity="warning" text={note} />
      ))}
    </Dialog>
  );
}
