import { Ticket } from "lucide-react";
import { useState } from "react";
import { call, type GatewayDoor, type GatewayStatus } from "../../backend";
import { Dialog, DialogButton, showDialog } from "../../kit/Dialog";
import { EditableField } from "../../kit/Editable";
import { Field, SearchBox } from "../../kit/inputs";
import { Inspector, Place, Section, Spacer } from "../../kit/layout";
import { type Column, Table } from "../../kit/Table";
import { matches } from "../../kit/text";
import { Uri } from "../../kit/Uri";
import { Xml } from "../../kit/Xml";
import { CallerPicker } from "../../shared/access/CallerPicker";
import { useDraft } from "../../shared/access/callDraft";
import { update } from "../../workspace/edits";
import type { Stored } from "../../workspace/federation";
import { useFederation } from "../../workspace/store";

/** Where clients knock, and where permitted calls go. */
export function Addresses({ status: { url, keys, doors } }: { status: GatewayStatus }) {
  const federation = useFederation();
  const [query, setQuery] = useState("");
  const [chosen, setChosen] = useState<string>();
  const nameOf = ({ of }: GatewayDoor) => federation.nameOf(federation.record(of) ? of : null);
  const shown = doors.filter((door) => matches(query, nameOf(door), door.what, door.path));
  const selected = shown.find(({ path }) => path === chosen) ?? shown[0];
  const service = federation.get("service", selected?.of);
  const columns: Column<GatewayDoor>[] = [
    { title: "Of", width: "3fr", cell: (door) => <span className="clip">{nameOf(door)}</span> },
    {
      title: "What",
      width: "140px",
      cell: ({ what }) => <span className="clip muted">{what}</span>,
    },
    { title: "Path", width: "4fr", cell: ({ path }) => <span className="clip mono">{path}</span> },
  ];
  return (
    <Place
      bar={
        <>
          <DialogButton
            icon={Ticket}
            disabled={!url}
            title={url ? undefined : "Start the gateway first"}
            dialog={<TokenDialog />}
          >
            Issue a home token…
          </DialogButton>
          <Spacer />
          <SearchBox label="Search addresses" value={query} onChange={setQuery} />
        </>
      }
      inspector={
        selected && (
          <Inspector title={selected.what}>
            <Section>
              <Field
                label={service ? "Clients call" : "Its WSDL"}
                help={!url && "Once the gateway runs."}
              >
                <Uri text={`${url ?? ""}${selected.path}${service ? "" : "?wsdl"}`} copyable />
              </Field>
              {service && (
                <UpstreamField key={selected.path} service={service} port={selected.port} />
              )}
            </Section>
            <Section title="Keys">
              <Uri text={keys} copyable />
              <p className="help">Made at the first start. Whoever has them can issue any token.</p>
            </Section>
          </Inspector>
        )
      }
    >
      <Table
        label="Addresses"
        items={shown}
        columns={columns}
        keyOf={({ path }) => path}
        selected={selected}
        onSelect={({ path }) => setChosen(path)}
      />
    </Place>
  );
}

function UpstreamField({ service, port }: { service: Stored<"service">; port: string | null }) {
  // With only one port, an upstream may have been set with its name or without.
  const isIts = (upstream: { port: string | null }) => port === null || upstream.port === port;
  const others = service.upstreams.filter((upstream) => !isIts(upstream));
  return (
    <EditableField
      label="Upstream"
      className="mono"
      placeholder="http://127.0.0.1:9000/service"
      help="Permitted calls are forwarded here, and nowhere else."
      value={service.upstreams.find(isIts)?.address ?? ""}
      save={(typed) =>
        update(service, {
          upstreams: typed.trim() ? [...others, { port, address: typed.trim() }] : others,
        })
      }
    />
  );
}

function TokenDialog() {
  const { caller } = useDraft();
  async function run() {
    if (!caller) return;
    const token = await call("home_token", caller);
    showDialog(
      <Dialog
        wide
        title="A home token"
        text="It is good for a quarter of an hour. Put it in the wsse:Security header, exactly as it is copied."
      >
        <Xml label="The token" text={token} />
      </Dialog>,
    );
  }
  return (
    <Dialog title="Issue a home token" action={{ label: "Issue", run, disabled: !caller }}>
      <Field label="For">
        <CallerPicker needsHome />
      </Field>
    </Dialog>
  );
}
