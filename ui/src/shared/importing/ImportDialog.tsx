import { skipToken } from "@tanstack/react-query";
import { useState } from "react";
import type { ColumnChoice, Destination, ForeignView, ImportAs, ImportPlan } from "../../backend";
import { Dialog } from "../../kit/Dialog";
import { Check, SelectField, TextField } from "../../kit/inputs";
import { Refusal } from "../../kit/notices";
import { showToast } from "../../kit/toast";
import { Uri } from "../../kit/Uri";
import { AnswerView } from "../../workspace/AnswerView";
import { commit } from "../../workspace/edits";
import { navigate } from "../../workspace/location";
import { useStore, useWorkspace } from "../../workspace/store";
import { isAnswered, useAsk } from "../../workspace/useAsk";
import { EffectView } from "../records/EffectView";
import { ColumnChoices } from "./ColumnChoices";
import { type ImportContext, type Into, likelyInto, likelyReading } from "./defaults";
import { PartChoice } from "./PartChoice";
import { PlanView } from "./PlanView";

const READINGS: Record<ImportAs, string> = {
  attributes: "Attributes",
  outbound: "Outbound rows",
  inbound: "Inbound rows",
  both: "Rows, both ways",
  users: "Users",
};

/** What the user has set. The rest follows from the file, and from where they were. */
interface Choices {
  reading?: ImportAs;
  parts?: string[];
  into?: Into;
  domainName?: string;
  user?: string;
  declare?: boolean;
  dropUnlisted?: boolean;
  columns?: ColumnChoice[];
}

export function ImportDialog({
  foreign,
  context,
}: {
  foreign: ForeignView;
  context: ImportContext;
}) {
  const { federation, revision } = useWorkspace();
  const [chosen, setChosen] = useState<Choices>({});
  const choose = (more: Choices) => setChosen({ ...chosen, ...more });
  const domains = federation.domainOptions();

  const reading = chosen.reading ?? likelyReading(foreign, context);
  const named = foreign.parts.filter(({ id }) => chosen.parts?.includes(id) ?? true);
  const part = named.length === 1 ? named[0] : undefined;
  const wanted =
    chosen.into === undefined
      ? likelyInto(foreign, part, context, federation.all("domain"))
      : chosen.into;
  const into = wanted === null && reading !== "attributes" ? (domains[0]?.value ?? "new") : wanted;
  const name = chosen.domainName ?? part?.domain_name ?? "";
  const request = {
    into: destination(into, name),
    reading,
    parts: chosen.parts ?? [],
    declare: chosen.declare ?? false,
    drop_unlisted: chosen.dropUnlisted ?? false,
    user: chosen.user ?? null,
    columns: chosen.columns ?? [],
  };
  const importing = { foreign: foreign.serial, request };
  const isUnnamed = into === "new" && !name.trim();
  const asked = useAsk("plan_import", isUnnamed || named.length === 0 ? skipToken : importing);
  // The last plan stays, marked as out of date, so that typing a name does not shake the dialog.
  const [last, setLast] = useState<ImportPlan>();
  if (asked.answer && asked.answer !== last) setLast(asked.answer);
  const plan = asked.stale || asked.failure ? undefined : asked.answer;
  const isEmpty = !plan || plan.added + plan.changed + plan.removed === 0;
  const effect = useAsk("import_effect", isEmpty ? skipToken : importing);
  const opensErrors = !!plan?.escalations.length || !!effect.answer?.opened.errors;
  const isUnchosen = named.length === 0 || asked.failure?.code === "unchosen";

  async function run() {
    await commit("import", { importing, revision });
    showImported(request.into, reading);
    showToast({
      text: `Imported: ${plan?.added} added, ${plan?.changed} changed, ${plan?.skipped} skipped${plan?.removed ? `, ${plan.removed} removed` : ""}`,
    });
  }

  const sheet = part ?? named.find(({ id }) => last?.parts.length === 1 && last.parts[0] === id);
  const meanings = [
    ...(foreign.columns.find(([own]) => own === reading)?.[1] ?? []),
    ...(reading === "users" ? federation.all("attribute") : [])
      .filter(({ owner }) => owner === into)
      .map(({ name }) => name),
  ];
  const isToken = foreign.format === "saml-token";
  return (
    <Dialog
      wide
      title={`Import: ${foreign.title}`}
      text={<Uri text={foreign.name} />}
      action={{
        label: opensErrors ? "Import anyway" : "Import",
        danger: opensErrors,
        disabled: isEmpty || !isAnswered(effect),
        run,
      }}
    >
      {foreign.parts.length > 1 && (
        <PartChoice
          foreign={foreign}
          chosen={chosen.parts ?? asked.answer?.parts ?? []}
          onChange={(parts) => choose({ parts, columns: [] })}
        />
      )}
      <div className="row fields">
        {foreign.readings.length > 1 && (
          <SelectField
            label="Read as"
            value={reading}
            options={foreign.readings.map((value) => ({ value, label: READINGS[value] }))}
            onChange={(reading) =>
              choose({
                reading,
                columns: [],
                ...(foreign.format === "workbook" && { parts: undefined }),
              })
            }
          />
        )}
        <SelectField<Into>
          label="Into"
          value={into}
          options={[
            ...(reading === "attributes" ? [{ value: null, label: "The federation" }] : []),
            ...domains,
            { value: "new", label: "A new domain…" },
          ]}
          onChange={(into) => choose({ into })}
        />

        {into === "new" && (
          <TextField
            label="Name of the domain"
            value={name}
            onChange={(domainName) => choose({ domainName })}
          />
        )}
        {isToken && reading === "users" && part && (
          <TextField
            label="Name of the user"
            placeholder={part.title}
            value={chosen.user ?? ""}
            onChange={(user) => choose({ user })}
          />
        )}
      </div>
      {!isToken && reading !== "attributes" && (
        <Check checked={request.declare} onChange={(declare) => choose({ declare })}>
          Add the attributes and values that the file mentions and that are missing
        </Check>
      )}
      {last && last.unlisted.length > 0 && (
        <Check
          checked={request.drop_unlisted}
          onChange={(dropUnlisted) => choose({ dropUnlisted })}
        >
          Drop what the metadata no longer lists: {last.unlisted.join(", ")}
        </Check>
      )}
      {sheet && sheet.columns.length > 0 ? (
        <ColumnChoices
          titles={sheet.columns}
          meanings={meanings}
          chosen={request.columns}
          isNeeded={asked.failure?.field === "columns"}
          onChange={(columns) => choose({ columns })}
        />
      ) : (
        asked.failure?.field === "columns" && (
          <p className="muted">Choose one sheet to say which column is which.</p>
        )
      )}
      {isUnchosen ? (
        <p className="muted">Choose at least one {foreign.part_noun} to see what it would do.</p>
      ) : isUnnamed ? (
        <p className="muted">Name the domain to see what the import would do.</p>
      ) : asked.failure && asked.failure.code !== "cancelled" ? (
        <Refusal failure={asked.failure} />
      ) : (
        <AnswerView asked={{ ...asked, answer: asked.answer ?? last, stale: !plan }}>
          {(shown) => (
            <div className="stack">
              {shown.added + shown.changed + shown.removed > 0 && (
                <div className="card">
                  <EffectView asked={effect} records="folded" />
                </div>
              )}
              <PlanView plan={shown} />
            </div>
          )}
        </AnswerView>
      )}
    </Dialog>
  );
}

function destination(into: Into, name: string): Destination {
  if (into === "new") return { kind: "new-domain", name };
  return into === null ? { kind: "federation" } : { kind: "domain", id: into };
}

function showImported(into: Destination, reading: ImportAs) {
  if (into.kind === "federation") return navigate({ place: "attributes" });
  const newest = useStore.getState().workspace?.federation.all("domain").at(-1)?.id;
  const domain = into.kind === "domain" ? into.id : newest;
  if (reading === "attributes" || reading === "users")
    navigate({ place: "domains", domain, tab: reading });
  else navigate({ place: "mappings", domain, partner: null });
}
