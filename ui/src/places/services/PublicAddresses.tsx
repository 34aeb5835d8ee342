import { ArrowRight, X } from "lucide-react";
import { useState } from "react";
import { call } from "../../backend";
import { IconButton } from "../../kit/Button";
import { Dialog, DialogButton } from "../../kit/Dialog";
import { Field, TextField } from "../../kit/inputs";
import { report } from "../../kit/toast";
import { Uri } from "../../kit/Uri";
import { confirmEdit } from "../../shared/records/confirm";
import { apply, update } from "../../workspace/edits";
import type { Stored } from "../../workspace/federation";
import { editOf, useServiceChoice, type Waiting } from "./ForServices";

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
        <DialogButton dialog={<PublicAddressDialog services={[service.id]} />}>
          Add a public address…
        </DialogButton>
      </div>
    </Field>
  );
}

export function PublicAddressDialog({ found, ...waiting }: Waiting & { found?: string }) {
  const [inner, setInner] = useState(found ?? "");
  const [shown, setShown] = useState("");
  const { chosen, choice } = useServiceChoice(waiting, true);

  async function run() {
    const edit = editOf(chosen, "Give a public address to", (service) => ({
      public_addresses: [...without(service, inner.trim()), { inner, public: shown }],
    }));
    if (chosen.length === 1) return apply(edit);
    // A refusal shows here, where the text can be put right.
    await call("try_edit", edit);
    return confirmEdit({
      edit,
      title: `Show ${shown} in place of ${inner}?`,
      label: "Use this address",
    });
  }

  return (
    <Dialog
      title="Give a public address"
      text="The promoted contract shows it in place of the inner one, with any user and password left out. The original stays as it is."
      action={{
        label: chosen.length === 1 ? "Use this address" : "Show the effect",
        disabled: !(inner.trim() && shown.trim()),
        run,
      }}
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
      {choice}
    </Dialog>
  );
}
