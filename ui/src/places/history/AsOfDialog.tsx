import { useState } from "react";
import { ask, call, type ListedCallers, type PastAccess } from "../../backend";
import { Button } from "../../kit/Button";
import { Capped } from "../../kit/Capped";
import { Dialog } from "../../kit/Dialog";
import { SearchBox, TextField } from "../../kit/inputs";
import { Notices, Refusal } from "../../kit/notices";
import { count, matches } from "../../kit/text";
import { timeText } from "../../kit/time";
import { showToast } from "../../kit/toast";
import { useAttempt } from "../../kit/useAttempt";

/** Who could call at a time that has passed, and the report of that day. */
export function AsOfDialog() {
  const [time, setTime] = useState("");
  const [past, setPast] = useState<PastAccess>();
  const saving = useAttempt();

  async function save(at: string) {
    const { files } = await call("save_past_report", at);
    showToast({ text: "Report saved", path: files.at(-1) });
  }

  return (
    <Dialog
      wide
      title="Who could call at an earlier time"
      dismiss="Close"
      action={{
        label: "Show",
        stays: true,
        disabled: !time.trim(),
        run: async () => {
          setPast(undefined);
          setPast(await ask("as_of", time));
        },
      }}
    >
      <TextField
        label="Time"
        placeholder="YYYY-MM-DD hh:mm"
        help="In your time zone, as History shows it. A day or a minute counts from its beginning, so give the next minute to include an entry."
        value={time}
        onChange={setTime}
      />
      {past && (
        <>
          <div className="row">
            <strong className="grow as-of">
              As of {timeText(past.moment.at)}, after entry {past.moment.entry}
            </strong>
            <Button
              disabled={saving.busy}
              onClick={() => saving.attempt(() => save(past.moment.at))}
            >
              Save the report…
            </Button>
          </div>
          <Refusal failure={saving.failure} />
          <Notices severity="warning" texts={past.moment.doubts} />
          <Callers all={past.callers} />
        </>
      )}
    </Dialog>
  );
}

function Callers({ all }: { all: ListedCallers[] }) {
  const [query, setQuery] = useState("");
  if (all.length === 0) return <p className="faint">There was no service yet.</p>;
  const found = all.filter(({ service, action }) => matches(query, service, action));
  return (
    <>
      <p className="muted">
        These are the listed users, with terms and request conditions taken as met. Others who held
        the same claims could call too: the report has the rules.
      </p>
      <SearchBox label="Find a service" value={query} onChange={setQuery} />
      <div className="stack past-callers">
        {found.length === 0 && <p className="faint">Nothing matches.</p>}
        <Capped
          items={found}
          show={({ service, action, users, permitted, unknown }, index) => (
            <div className="stack tight" key={index}>
              <strong>
                {service} · {action}
              </strong>
              <span className="muted">
                {users.join(", ") || "No listed user was known to be permitted"}
                {permitted > users.length && ` and ${permitted - users.length} more`}
                {unknown > 0 && `; unknown for ${count(unknown, "user")}`}
              </span>
            </div>
          )}
        />
      </div>
    </>
  );
}
