import { useState } from "react";
import { call, type Listing, type PushCredentials, type Pushed } from "../../backend";
import { Capped } from "../../kit/Capped";
import { Dialog, showDialog } from "../../kit/Dialog";
import { Field, Segmented, TextField } from "../../kit/inputs";
import { Badge, Notice, Refusal } from "../../kit/notices";
import { count } from "../../kit/text";
import { LeakChecks, leakNames } from "../../shared/publishing/LeakChecks";
import { isStale, useListings } from "../../shared/publishing/listings";
import { AnswerView } from "../../workspace/AnswerView";
import { useWorkspace } from "../../workspace/store";

type SignIn = PushCredentials["kind"] | "none";

const SIGN_INS: { value: SignIn; label: string }[] = [
  { value: "none", label: "None" },
  { value: "token", label: "Token" },
  { value: "basic", label: "User and password" },
];

const isFresh = ({ status }: Listing) => status === "published";

export function PushDialog() {
  const { path, federation } = useWorkspace();
  const asked = useListings();
  const remembered = (what: string) => `apicurio ${what} ${path}`;
  const [address, setAddress] = useState(localStorage.getItem(remembered("address")) ?? "");
  const [group, setGroup] = useState(localStorage.getItem(remembered("group")) ?? "");
  const [signIn, setSignIn] = useState<SignIn>("none");
  const [user, setUser] = useState("");
  const [secret, setSecret] = useState("");
  const [accepted, setAccepted] = useState<string[]>([]);
  const fresh = asked.stale ? [] : (asked.answer?.filter(isFresh) ?? []);

  async function push() {
    const credentials: Record<SignIn, PushCredentials | null> = {
      none: null,
      token: { kind: "token", token: secret },
      basic: { kind: "basic", user, password: secret },
    };
    const results = await call("push_to_apicurio", {
      address,
      group: group.trim() || null,
      credentials: credentials[signIn],
      services: fresh.map(({ id }) => id),
      accepted_leaks: accepted,
    });
    localStorage.setItem(remembered("address"), address);
    localStorage.setItem(remembered("group"), group);
    showDialog(<Results results={results} />);
  }

  const isReady = fresh.length > 0 && leakNames(fresh).every((name) => accepted.includes(name));
  return (
    <Dialog
      wide
      title="Push to an Apicurio Registry"
      text="Sends the promoted contracts that are on offer, and no row, rule or user."
      action={{
        label: `Push ${count(fresh.length, "service")}`,
        disabled: !isReady || !address.trim(),
        run: push,
      }}
    >
      <TextField
        label="Address"
        placeholder="https://registry.example"
        value={address}
        onChange={setAddress}
      />
      <TextField
        label="Group"
        placeholder={federation.settings.name}
        value={group}
        onChange={setGroup}
      />
      <Field label="Sign-in">
        <div className="row">
          <Segmented label="Sign-in" options={SIGN_INS} value={signIn} onChange={setSignIn} />
        </div>
      </Field>
      {signIn === "basic" && <TextField label="User" value={user} onChange={setUser} />}
      {signIn !== "none" && (
        <TextField
          label={signIn === "token" ? "Bearer token" : "Password"}
          help="It is used for this push, and not kept."
          type="password"
          value={secret}
          onChange={setSecret}
        />
      )}
      <AnswerView asked={asked}>
        {(listings) => {
          const stale = listings.filter(isStale).length;
          return (
            <div className="stack">
              {stale > 0 && (
                <Notice severity="warning">
                  {count(stale, "stale publication is", "stale publications are")} left out.
                  Republish first.
                </Notice>
              )}
              <LeakChecks
                listings={listings.filter(isFresh)}
                accepted={accepted}
                onChange={setAccepted}
              />
            </div>
          );
        }}
      </AnswerView>
    </Dialog>
  );
}

const STATUSES = {
  failed: { text: "Failed", tone: "error" },
  skipped: { text: "Not tried", tone: "warning" },
  pushed: { text: "Pushed", tone: "good" },
  unchanged: { text: "There already", tone: undefined },
} as const;

function Results({ results }: { results: Pushed[] }) {
  const ordered = Object.keys(STATUSES).flatMap((key) =>
    results.filter(({ status }) => status === key),
  );
  const missing = results.filter(
    ({ status }) => status === "failed" || status === "skipped",
  ).length;
  return (
    <Dialog
      wide
      title={
        missing > 0
          ? `${missing} of ${count(results.length, "service")} not pushed`
          : "The push is complete"
      }
      text={`In the group ${results[0]?.group}.`}
    >
      <Capped
        items={ordered}
        show={({ service, version, status, error }) => (
          <div className="pushed stack tight" key={service}>
            <div className="row">
              <span className="clip">{service}</span>
              <span className="muted grow">version {version}</span>
              <Badge tone={STATUSES[status].tone}>{STATUSES[status].text}</Badge>
            </div>
            <Refusal failure={error ?? undefined} />
          </div>
        )}
      />
    </Dialog>
  );
}
