import { useState } from "react";
import { type BundleArrival, type BundleChange, call } from "../../../backend";
import { Capped } from "../../../kit/Capped";
import { Dialog, showDialog } from "../../../kit/Dialog";
import { SearchBox } from "../../../kit/inputs";
import { Badge, Notice, Refusal } from "../../../kit/notices";
import { count, matches } from "../../../kit/text";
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
      text={`Dated ${timeText(bundle.date)}, with ${count(bundle.services.length, "service")} and ${count(bundle.attributes, "attribute")}. Every file is as it was signed.`}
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
      <Changes changes={changes} />
      <div className="card">
        <EffectView asked={effect} records="folded" />
      </div>
    </Dialog>
  );
}

/** More than the list shows without scrolling. */
const MANY = 6;

/** What takes away or overwrites comes first. */
const ORDER = ["remove", "change", "add", "skip"];

function Changes({ changes }: { changes: BundleChange[] }) {
  const [query, setQuery] = useState("");
  if (changes.length === 0) return <p className="muted">It changes nothing here.</p>;
  const shown = changes
    .filter(({ effect, what, detail }) => matches(query, effect, what, detail))
    .sort((a, b) => ORDER.indexOf(a.effect) - ORDER.indexOf(b.effect));
  const isLong = changes.length > MANY;
  return (
    <div className="field">
      <div className="row spread">
        <span className="field-label">{count(changes.length, "change")} here</span>
        {(isLong || query) && (
          <SearchBox label="Search the changes" value={query} onChange={setQuery} />
        )}
      </div>
      <section
        className="card stack tight bundle-changes"
        aria-label="Changes here"
        tabIndex={isLong ? 0 : undefined}
      >
        {shown.length === 0 && <p className="faint">Nothing matches.</p>}
        <Capped items={shown} show={(change, index) => <Change key={index} change={change} />} />
      </section>
    </div>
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
