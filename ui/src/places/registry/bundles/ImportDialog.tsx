import { useState } from "react";
import { type BundleArrival, type BundleChange, call } from "../../../backend";
import { Capped } from "../../../kit/Capped";
import { Dialog, showDialog } from "../../../kit/Dialog";
import { Field } from "../../../kit/inputs";
import { Badge, Notice, Refusal } from "../../../kit/notices";
import { count } from "../../../kit/text";
import { timeText } from "../../../kit/time";
import { showToast } from "../../../kit/toast";
import { EFFECTS } from "../../../shared/importing/PlanView";
import { EffectView } from "../../../shared/records/EffectView";
import { CertificateCard, Signer } from "../../../shared/signing/CertificateCard";
import { Working } from "../../../workspace/AnswerView";
import { commit } from "../../../workspace/edits";
import { navigate } from "../../../workspace/location";
import { useWorkspace } from "../../../workspace/store";
import { isAnswered, useAsk } from "../../../workspace/useAsk";
import "./bundles.css";

export const chooseBundle = async () => showBundle(await call("choose_bundle", null));

export function showBundle(serial: number) {
  showToast(undefined);
  showDialog(<ImportDialog serial={serial} />);
}

/** A bundle, before anything of it enters the workspace. */
function ImportDialog({ serial }: { serial: number }) {
  const { answer: arrival, stale, failure } = useAsk("bundle_arrival", serial);
  if (failure || !arrival) {
    return (
      <Dialog title={failure ? "This bundle is refused" : "Import a bundle"} wide>
        {failure ? <Refusal failure={failure} /> : <Working />}
      </Dialog>
    );
  }
  return arrival.trust === "other-signer" ? (
    <Dialog title="This bundle is refused" wide>
      <Notice severity="error">
        It is not signed with the certificate on record, but with this one.
        <span className="muted">
          If the federation confirms a new key by another channel, delete the old certificate under
          Bundles in the Registry, and open the file again.
        </span>
      </Notice>
      <CertificateCard facts={arrival.import.bundle.signer} />
    </Dialog>
  ) : (
    <Verified serial={serial} arrival={arrival} stale={stale} />
  );
}

function Verified(props: { serial: number; arrival: BundleArrival; stale: boolean }) {
  const { serial, arrival } = props;
  const { bundle, changes, warnings, is_older } = arrival.import;
  const { revision, federation } = useWorkspace();
  const [isConfirmed, setConfirmed] = useState(false);
  const effect = useAsk("bundle_effect", serial);
  const isFirst = arrival.trust === "first-contact";

  async function run() {
    const confirmed = isConfirmed ? bundle.signer.fingerprint : null;
    const { changed } = await commit("import_bundle", { serial, seen: revision, confirmed });
    // A member that has just joined finds its first steps in the Overview.
    const hasJoined = isFirst && federation.all("attribute").length === 0;
    navigate(hasJoined ? { place: "overview" } : { place: "registry", tab: "bundles" });
    showToast({ text: changed ? "Bundle imported" : "This bundle was imported already" });
  }

  return (
    <Dialog
      wide
      title={`The bundle of ${bundle.federation}`}
      text={`Of ${timeText(bundle.date)}, with ${count(bundle.services.length, "service")} and ${count(bundle.attributes, "attribute")}. Every file is as it was signed.`}
      action={{
        label: is_older ? "Import the older bundle" : "Import",
        danger: is_older || !!effect.answer?.opened.errors,
        disabled: props.stale || !isAnswered(effect) || (isFirst && !isConfirmed),
        run,
      }}
    >
      <Signer
        name={bundle.federation}
        facts={bundle.signer}
        {...{ isFirst, isConfirmed }}
        onConfirm={setConfirmed}
      >
        Anyone can sign in the name of {bundle.federation}. Get its fingerprint by another channel,
        such as the telephone.
      </Signer>
      <Capped
        items={warnings}
        show={(text) => (
          <Notice severity="warning" key={text}>
            {text}
          </Notice>
        )}
      />
      <Field label="Changes here">
        {changes.length === 0 && <p className="faint">None.</p>}
        <Capped items={changes} show={(change, index) => <Change key={index} change={change} />} />
      </Field>
      <div className="card">
        <EffectView asked={effect} records="folded" />
      </div>
    </Dialog>
  );
}

function Change({ change: { effect, what, detail } }: { change: BundleChange }) {
  return (
    <div className="bundle-change">
      <Badge tone={EFFECTS[effect].tone}>{EFFECTS[effect].label}</Badge>
      <p>
        {what}
        {detail && <span className="muted">: {detail}</span>}
      </p>
    </div>
  );
}
