import { useState } from "react";
import type { Id } from "../../backend";
import { Dialog } from "../../kit/Dialog";
import { LinesField, TextField } from "../../kit/inputs";
import { nonEmptyLines } from "../../kit/text";
import { add } from "../../workspace/edits";
import { reveal } from "../../workspace/location";
import { useFederation } from "../../workspace/store";
import { DomainField } from "../records/DomainPicker";

/** A service with no contract yet. Adding a contract makes its service by itself. */
export function ServiceDialog(props: { domain: Id }) {
  const domains = useFederation().domainIds();
  const [domain, setDomain] = useState(props.domain);
  const [name, setName] = useState("");
  const [listed, setListed] = useState("");

  async function create() {
    const actions = listed.trim() ? nonEmptyLines(listed) : null;
    const blank = { keep_issuers: [], also_request: [], holds: [], permit: [], calls: [] };
    const id = await add({
      kind: "service",
      domain,
      name,
      actions,
      contract: null,
      promoted: false,
      imported: null,
      upstreams: [],
      partners_have: {},
      state_rules: false,
      public_addresses: [],
      ...blank,
    });
    if (id !== undefined) reveal(id);
  }

  return (
    <Dialog
      title="New service"
      text="It can be given a contract later."
      action={{ label: "Add service", run: create }}
    >
      <TextField label="Name" value={name} onChange={setName} />
      <DomainField label="Domain" among={domains} value={domain} onChange={setDomain} />
      <LinesField
        label="Actions"
        placeholder="One on each line"
        help="Left empty, they are its contract's operations, or else one named call."
        value={listed}
        onChange={setListed}
      />
    </Dialog>
  );
}
