import { EXPORT_FORMATS } from "../../../backend";
import { Capped } from "../../../kit/Capped";
import { Check, Field } from "../../../kit/inputs";
import { Inspector, Section } from "../../../kit/layout";
import { Notice } from "../../../kit/notices";
import { SearchSelect } from "../../../kit/Picker";
import { useFederation } from "../../../workspace/store";
import { useAsk } from "../../../workspace/useAsk";
import { useChoice } from "./choice";

export function ExportInspector({ notes }: { notes: string[] }) {
  const { format } = useChoice().choice;
  const { title, kind, usage, tested } = EXPORT_FORMATS[format];
  return (
    <Inspector title={title}>
      <Section>
        <p>{usage}</p>
        {tested && <p className="muted">Tested against {tested}</p>}
        {kind === "report" && <Since />}
        {kind === "mappings" && <Terms />}
      </Section>
      {notes.length > 0 && (
        <Section title="Before you use it">
          <Capped
            items={notes}
            show={(note) => <Notice key={note} severity="note" text={note} />}
          />
        </Section>
      )}
    </Inspector>
  );
}

function Terms() {
  const { choice, choose } = useChoice();
  const agreements = useFederation()
    .all("agreement")
    .filter(({ domain }) => choice.domain === null || domain === choice.domain);
  if (!agreements.some(({ terms }) => Object.values(terms).some((term) => term !== null)))
    return null;
  return (
    <Check
      checked={choice.terms_elsewhere}
      onChange={(terms_elsewhere) => choose({ terms_elsewhere })}
    >
      Terms are enforced elsewhere
    </Check>
  );
}

function Since() {
  const { choice, choose } = useChoice();
  const later = useAsk("log", "").answer?.slice(0, -1) ?? [];
  const entries = later.map(({ revision, summary }) => ({
    value: revision,
    label: `Entry ${revision}: ${summary}`,
  }));
  return (
    <Field label="Show changes since">
      <SearchSelect
        label="Show changes since"
        value={choice.since}
        options={[{ value: null, label: "The workspace was created" }, ...entries]}
        onChange={(since) => choose({ since })}
      />
    </Field>
  );
}
