import { type ContractId, call } from "../../backend";
import { Capped } from "../../kit/Capped";
import { Dialog } from "../../kit/Dialog";
import { Field } from "../../kit/inputs";
import { Prose } from "../../kit/notices";
import { timeText } from "../../kit/time";
import { showToast } from "../../kit/toast";
import { Uri, UriList } from "../../kit/Uri";
import { Differences, Leaks } from "../../shared/publishing/Review";
import { AnswerView } from "../../workspace/AnswerView";
import { useAsk } from "../../workspace/useAsk";

/** One published version, as it was then. */
export function VersionDialog({ id }: { id: ContractId }) {
  const asked = useAsk("published_version", id);
  const own = asked.answer?.publication;
  const save = async () =>
    showToast({ text: "Published contract saved", path: await call("save_version", id) });
  return (
    <Dialog
      wide
      title={own ? `Version ${own.version} of ${own.domain}/${own.name}` : "Version"}
      text={own && `Published by ${own.author}, ${timeText(own.at)}.`}
      dismiss="Close"
      action={{ label: "Save its files…", disabled: !own, run: save }}
    >
      <AnswerView asked={asked}>
        {({ publication, files, since }) => (
          <div className="review stack">
            {since && since[1].length > 0 && (
              <Differences
                label={`Changes to the files since version ${since[0]}`}
                changes={since[1]}
              />
            )}
            <Leaks leaks={publication.leaks} />
            <Field label="Files">
              <UriList texts={files} />
            </Field>
            <Field label="Rows used">
              <Capped
                items={publication.rows}
                show={({ id, text }) => <Prose key={id} text={text} />}
              />
              {publication.rows.length === 0 && <span className="muted">None.</span>}
            </Field>
            <Field label="Digest of the original">
              <Uri text={publication.original_digest} copyable />
            </Field>
            <Field label="Digest of the published files">
              <Uri text={publication.digest} copyable />
            </Field>
          </div>
        )}
      </AnswerView>
    </Dialog>
  );
}
