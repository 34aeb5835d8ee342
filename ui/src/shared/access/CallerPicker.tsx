import { useFederation } from "../../workspace/store";
import { termKey } from "../../workspace/terms";
import { ClaimList } from "../records/ConditionPicker";
import { TermChip } from "../records/chips";
import { DomainMark } from "../records/DomainMark";
import { Chooser, recordChoice } from "../records/RecordPicker";
import { callerText, changeDraft, homeOf, useDraft } from "./callDraft";

/** Chooses who calls: a listed user, or someone of a domain or of any member with chosen claims. */
export function CallerPicker({ needsHome = false }: { needsHome?: boolean }) {
  const federation = useFederation();
  const { caller } = useDraft();
  const home = caller && homeOf(federation, caller);
  const anyMember = {
    key: "*",
    label: "Any member",
    detail: "choose federated claims",
    mark: <DomainMark id={null} />,
    choose: () => changeDraft({ caller: { kind: "federated", holds: [] } }),
  };
  const choices = () => [
    ...federation.all("domain").map(({ id, name }) => ({
      key: String(id),
      label: `Someone in ${name}`,
      detail: "choose claims",
      mark: <DomainMark id={id} />,
      choose: () => changeDraft({ caller: { kind: "holder", domain: id, holds: [] } }),
    })),
    ...(needsHome ? [] : [anyMember]),
    ...federation
      .all("user")
      .map((user) =>
        recordChoice(user, federation, () =>
          changeDraft({ caller: { kind: "user", user: user.id } }),
        ),
      ),
  ];
  const chosen =
    caller && home !== undefined
      ? { domain: home, text: callerText(federation, caller) }
      : undefined;
  return (
    <div className="row wrap">
      <Chooser label="Caller" chosen={chosen} choices={choices} />
      {caller && caller.kind !== "user" && (
        <ClaimList
          owner={home ?? null}
          sources={caller.kind === "holder" ? ["user"] : ["user", "derived"]}
          claims={caller.holds}
          onChange={(holds) => changeDraft({ caller: { ...caller, holds } })}
        />
      )}
      {caller?.kind === "user" &&
        federation
          .get("user", caller.user)
          ?.holds.map((claim) => <TermChip key={termKey(claim)} term={claim} />)}
    </div>
  );
}
