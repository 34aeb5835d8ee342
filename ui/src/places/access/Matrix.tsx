import { Grid3x3 } from "lucide-react";
import { useMemo, useState } from "react";
import type { Target } from "../../backend";
import { Button } from "../../kit/Button";
import { SearchBox } from "../../kit/inputs";
import { Empty, Place, Spacer } from "../../kit/layout";
import { count, matches } from "../../kit/text";
import { tryCall } from "../../shared/access/callDraft";
import { ReachMark, useAssumed, useMayBeUnknown } from "../../shared/access/ReachMark";
import { AnswerView } from "../../workspace/AnswerView";
import { navigate } from "../../workspace/location";
import { useFederation } from "../../workspace/store";
import { useAsk } from "../../workspace/useAsk";
import { CallInspector } from "./CallInspector";
import { type Cell, MatrixGrid } from "./MatrixGrid";

/** Every listed user against every action. */
export function Matrix() {
  const asked = useAsk("targets", null);
  if (useFederation().all("user").length === 0) {
    return (
      <Empty
        icon={Grid3x3}
        title="No users listed"
        text="The matrix sets each listed user against every action. List a few typical people."
      >
        <Button onClick={() => navigate({ place: "domains", tab: "users" })}>List users</Button>
      </Empty>
    );
  }
  return <AnswerView asked={asked}>{(targets) => <Filtered targets={targets} />}</AnswerView>;
}

function Filtered({ targets }: { targets: Target[] }) {
  const federation = useFederation();
  const mayBeUnknown = useMayBeUnknown();
  const assumed = useAssumed();
  const [userQuery, setUserQuery] = useState("");
  const [actionQuery, setActionQuery] = useState("");
  const [cell, setCell] = useState<Cell>();
  const users = useMemo(
    () => federation.all("user").filter(({ id }) => matches(userQuery, federation.nameOf(id))),
    [federation, userQuery],
  );
  const columns = useMemo(
    () =>
      targets
        .map((target, index) => ({ ...target, index }))
        .filter(({ service, action }) => matches(actionQuery, service, action)),
    [targets, actionQuery],
  );
  const [user, column] = cell ? [users[cell.row], columns[cell.column]] : [];
  const draft = user &&
    column && {
      caller: { kind: "user" as const, user: user.id },
      target: { service: column.service_id, action: column.action },
    };
  const search = (setQuery: (query: string) => void) => (query: string) => {
    setCell(undefined);
    setQuery(query);
  };
  return (
    <Place
      bar={
        <>
          <p className="muted clip">
            {count(users.length, "user")} × {count(columns.length, "action")}
          </p>
          <Spacer />
          <SearchBox
            label="Search users"
            placeholder="Users"
            value={userQuery}
            onChange={search(setUserQuery)}
          />
          <SearchBox
            label="Search actions"
            placeholder="Actions"
            value={actionQuery}
            onChange={search(setActionQuery)}
          />
        </>
      }
      inspector={draft && <CallInspector draft={draft} />}
    >
      {users.length > 0 && columns.length > 0 ? (
        <MatrixGrid
          {...{ users, columns, cell }}
          onSelect={setCell}
          onOpen={() => draft && tryCall(draft)}
        />
      ) : (
        <p className="section faint grow">Nothing matches.</p>
      )}
      <footer className="key">
        <ReachMark reach="permitted" />
        {mayBeUnknown && <ReachMark reach="unknown" />}
        <ReachMark reach="indirect" />
        <ReachMark reach="denied" />
        <span className="clip">{assumed}</span>
      </footer>
    </Place>
  );
}
