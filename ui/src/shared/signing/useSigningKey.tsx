import { useState } from "react";
import { call } from "../../backend";
import { Button } from "../../kit/Button";
import { Input } from "../../kit/inputs";
import { Refusal } from "../../kit/notices";
import { Uri } from "../../kit/Uri";
import { useAttempt } from "../../kit/useAttempt";
import { useAsk } from "../../workspace/useAsk";
import { CertificateCard } from "./CertificateCard";

/**
 * The key that signs, and the means to make, choose or unlock one. `name` goes in a new one.
 * Partners refuse a key that they do not know, so only `mayReplace` offers to make a second.
 */
export function useSigningKey(name: string, { mayReplace = false } = {}) {
  // The password lasts as long as the dialog.
  const [password, setPassword] = useState<string | null>(null);
  const asked = useAsk("signing_key", password);
  const { attempt, busy, failure } = useAttempt();
  const key = asked.answer;

  const change = (work: () => Promise<unknown>, keepsPassword = false) =>
    attempt(async () => {
      await work();
      if (!keepsPassword) setPassword(null);
      asked.retry();
    });

  const panel = (
    <div className="stack signing-key">
      {key === null && (
        <p className="muted">
          You have no key for this workspace yet. Make one, or choose a PEM or PKCS#12 file. It
          stays where it is, and never enters the workspace.
        </p>
      )}
      {key?.certificate && <CertificateCard facts={key.certificate} />}
      {key?.failure?.code === "password" && <Unlock onUnlock={setPassword} />}
      {(key?.failure?.code !== "password" || password !== null) && (
        <Refusal failure={key?.failure ?? asked.failure} />
      )}
      <Refusal failure={failure} />
      <div className="row">
        {key && (
          <span className="row grow">
            <Uri text={key.path} />
          </span>
        )}
        {key?.failure?.code === "no-certificate" && (
          <Button onClick={() => change(() => call("choose_key_certificate", null), true)}>
            Choose its certificate…
          </Button>
        )}
        {(mayReplace || !key?.certificate) && (
          <Button onClick={() => change(() => call("create_key", name))}>Make a key…</Button>
        )}
        <Button onClick={() => change(() => call("choose_key", null))}>Choose a key…</Button>
      </div>
    </div>
  );
  return { panel, password, hasKey: !!key, canSign: !!key?.certificate && !busy };
}

function Unlock({ onUnlock }: { onUnlock: (password: string) => void }) {
  const [typed, setTyped] = useState("");
  return (
    <div className="row">
      <Input
        type="password"
        label="The key's password"
        placeholder="The key's password"
        autoFocus
        value={typed}
        onChange={setTyped}
        onKeyDown={(event) => {
          if (event.key !== "Enter") return;
          event.preventDefault();
          onUnlock(typed);
        }}
      />
      <Button onClick={() => onUnlock(typed)}>Unlock</Button>
    </div>
  );
}
