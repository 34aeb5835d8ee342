import { ArrowRight, X } from "lucide-react";
import { useState } from "react";
import { IconButton } from "../../kit/Button";
import { Dialog, DialogButton } from "../../kit/Dialog";
import { Field, TextField } from "../../kit/inputs";
import { report } from "../../kit/toast";
import { Uri } from "../../kit/Uri";
import { update } from "../../workspace/edits";
import type { Stored } from "../../workspace/federation";

type Props = { service: Stored<"service"> };

const without = ({ public_addresses }: Stored<"service">, inner: string) =>
  public_addresses.filter((known) => known.inner !== inner);

export function PublicAddresses({ service }: Props) {
  const remove = (inner: string) =>
    report(() => update(service, { public_addresses: without(service, inner) }));
  return (
    <Field label="Public addresses" help="What partners are shown in place of inner addresses.">
      {service.public_addresses.map((address) => (
        <div className="row" key={address.inner}>
          <Uri text={address.inner} />
          <ArrowRight className="faint" aria-label="is shown as" />
          <Uri text={address.public} />
          <IconButton
            icon={X}
            label={`Remove the public address for ${address.inner}`}
            onClick={() => remove(address.inner)}
          />
        </div>
      ))}
      <div className="row">
        <DialogButton dialog={<PublicAddressDialog service={service} />}>
          Add a public address…
        </DialogButton>
      </div>
    </Field>
  );
}

export function PublicAddressDialog({ service, found }: Props & { found?: string }) {
  const [inner, setInner] = useState(found ?? "");
  const [shown, setShown] = useState("");
  const run = () =>
    update(service, {
      public_addresses: [...without(service, inner.trim()), { inner, public: shown }],
    });
  return (
    <Dialog
      title="Give a public address"
      text="The promoted contract shows it in place of the inner one, with any user and password left out. The original stays as it is."
      action={{ label: "Use this address", disabled: !(inner.trim() && shown.trim()), run }}
    >
      <TextField
        className="mono"
        label="Inner address"
        help="Longer addresses that begin with it keep their rest."
        placeholder="http://10.0.0.5:8080"
        value={inner}
        onChange={setInner}
      />
      <TextField
        className="mono"
        label="Public address"
        placeholder="https://services.example.org"
        autoFocus={found !== undefined}
        value={shown}
        onChange={setShown}
      />
    </Dialog>
  );
}
