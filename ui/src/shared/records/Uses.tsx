import type { Dependent, Id } from "../../backend";
import { EntryButton } from "../../kit/Button";
import { CappedList } from "../../kit/Capped";
import { closeDialog } from "../../kit/Dialog";
import { Section } from "../../kit/layout";
import { Prose, Refusal } from "../../kit/notices";
import { reveal } from "../../workspace/location";
import { useAsk } from "../../workspace/useAsk";
import { DomainMark } from "./DomainMark";

/** An inspector's list of what depends on a record. */
export function Uses({ id }: { id: Id }) {
  const { answer: uses, failure } = useAsk("uses", id);
  return (
    <Section title="Used in">
      <Refusal failure={failure} />
      {uses?.length === 0 && <p className="faint">Nothing uses it yet.</p>}
      <CappedList items={uses ?? []} show={(use) => <UseEntry key={use.id} use={use} />} />
    </Section>
  );
}

export function UseEntry({ use }: { use: Dependent }) {
  function show() {
    closeDialog();
    reveal(use.id);
  }
  return (
    <EntryButton onClick={show}>
      <DomainMark id={use.domain} />
      <Prose text={use.text} />
    </EntryButton>
  );
}
