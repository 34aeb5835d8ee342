/** Renaming a value. Copy rows match by spelling, so the user says what becomes of it there. */
import { useState } from "react";
import { type AtCopies, type CopiedValue, call, type Edit } from "../../backend";
import { showDialog } from "../../kit/Dialog";
import { SegmentedField } from "../../kit/inputs";
import { Notice, ProseList } from "../../kit/notices";
import { count } from "../../kit/text";
import type { Stored } from "../../workspace/federation";
import { useFederation } from "../../workspace/store";
import { confirmIfNeeded, EditDialog } from "../records/confirm";

interface Renaming {
  attribute: Stored<"attribute">;
  from: string;
  to: string;
}

const titleOf = ({ attribute, from, to }: Renaming) =>
  `Rename ${from} to ${to} in ${attribute.name}?`;

export async function renameValue(renaming: Renaming) {
  const { attribute, from, to } = renaming;
  const copied = await call("copied_value", [attribute.id, from, to]);
  if (copied.following.length + copied.keeping.length > 0)
    return showDialog(<RenameDialog {...renaming} copied={copied} />);
  const edit: Edit = { edit: "rename-value", attribute: attribute.id, from, to };
  await confirmIfNeeded({ edit, title: titleOf(renaming), label: "Rename" });
}

type Choice = AtCopies | "nothing";

const CHOICES: { value: Choice; label: string }[] = [
  { value: "follow", label: "Rename it there too" },
  { value: "translate", label: "Translate it" },
  { value: "nothing", label: "Let it stop crossing" },
];

const NAMED = 4;

function RenameDialog(props: Renaming & { copied: CopiedValue }) {
  const { from, to } = props;
  const { following, keeping } = props.copied;
  const federation = useFederation();
  const [choice, setChoice] = useState<Choice>(following.length > 0 ? "follow" : "translate");
  const names = following.slice(0, NAMED).map((id) => {
    const owner = federation.get("attribute", id)?.owner ?? null;
    return `${federation.nameOf(id)} of ${federation.nameOf(owner)}`;
  });
  const more = following.length - names.length;
  const help = {
    follow: `It also becomes ${to} in ${names.join(", ")}${more > 0 ? ` and ${count(more, "other attribute")}` : ""}, with their users, rules and tests.`,
    translate: `The other attributes keep ${from}, and a new row beside each copy translates it.`,
    nothing: `The other attributes keep ${from}, which no longer matches.`,
  };
  const renamed = { attribute: props.attribute.id, from, to };
  return (
    <EditDialog
      edit={
        choice === "nothing"
          ? { edit: "rename-value", ...renamed }
          : { edit: "rename-copied-value", ...renamed, at_copies: choice }
      }
      title={titleOf(props)}
      text={`Rows copy ${from} as it is spelled, so renaming it only here would stop it from crossing.`}
      label="Rename"
    >
      <SegmentedField
        label="At the other end of those rows"
        options={CHOICES.filter(({ value }) => value !== "follow" || following.length > 0)}
        value={choice}
        onChange={setChoice}
        help={help[choice]}
      />
      {keeping.length > 0 && (choice === "follow" || following.length === 0) && (
        <Notice severity="note">
          <ProseList texts={keeping.map(([, why]) => why)} />
          {choice === "follow" && <span className="muted">There, a new row translates it.</span>}
        </Notice>
      )}
    </EditDialog>
  );
}
