import type { Subject } from "../../backend";
import { Button } from "../../kit/Button";
import { Section } from "../../kit/layout";
import { Notice } from "../../kit/notices";
import { useDifferenceProposal } from "../../shared/members/proposing";
import type { Editor } from "./useEditor";

/** The tables of this mapping that differ from what the other side has agreed to. */
export function NotAgreed({ editor }: { editor: Editor }) {
  if (editor.line && !editor.line.is_not_agreed) return null;
  return editor.notAgreed.map(([subject, text]) => <Table key={text} {...{ subject, text }} />);
}

function Table({ subject, text }: { subject: Subject; text: string }) {
  const { isBegun, open } = useDifferenceProposal(subject);
  return (
    <Section title="Not agreed">
      <Notice severity="warning" text={text} />
      <div className="row">
        <Button onClick={open}>{isBegun ? "Open the proposal" : "Propose the difference"}</Button>
      </div>
    </Section>
  );
}
