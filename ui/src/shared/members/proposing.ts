/** The one step to a proposal that a member owes: it opens the one that is under way, if any. */
import type { Id, Subject } from "../../backend";
import { report } from "../../kit/toast";
import { apply, commit } from "../../workspace/edits";
import { reveal } from "../../workspace/location";
import { useFederation, useWorkspace } from "../../workspace/store";

function useProposal(subject: Subject, start: () => Promise<Id | undefined>) {
  const begun = useFederation().snapshot.proposals.find(
    ({ subject: { kind, domain, provider }, state }) =>
      kind === subject.kind &&
      domain === subject.domain &&
      provider === subject.provider &&
      ["draft", "sent", "received"].includes(state),
  );

  async function open() {
    const id = begun?.id ?? (await start());
    if (id !== undefined) reveal(id);
  }

  return { isBegun: !!begun, state: begun?.state, open: () => report(open) };
}

export function useDifferenceProposal(subject: Subject) {
  const { revision } = useWorkspace();
  return useProposal(subject, () => commit("propose_not_agreed", [subject, revision]));
}

export function useSummaryProposal(domain: Id) {
  const subject: Subject = { kind: "border", domain, provider: null };
  return useProposal(subject, async () => {
    const changes = [{ kind: "border", admits: false } as const];
    const step = { step: "start", subject, side: "domain", title: "", changes } as const;
    return (await apply({ edit: "negotiate", step })).created.at(-1);
  });
}
