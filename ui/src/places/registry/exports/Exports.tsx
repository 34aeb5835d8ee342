import { Download, FileOutput } from "lucide-react";
import { useState } from "react";
import {
  call,
  EXPORT_FORMATS,
  type ExportFormat,
  type ExportPreview,
  type Failure,
} from "../../../backend";
import { Button, EntryButton } from "../../../kit/Button";
import { Capped, CappedList } from "../../../kit/Capped";
import { Empty, Place, Section, Spacer } from "../../../kit/layout";
import { Notice, Refusal } from "../../../kit/notices";
import { SearchSelect } from "../../../kit/Picker";
import { count } from "../../../kit/text";
import { report, showToast } from "../../../kit/toast";
import { DomainMark } from "../../../shared/records/DomainMark";
import { UseEntry } from "../../../shared/records/Uses";
import { AnswerView } from "../../../workspace/AnswerView";
import { navigate } from "../../../workspace/location";
import { useFederation, useWorkspace } from "../../../workspace/store";
import { useAsk } from "../../../workspace/useAsk";
import { useChoice } from "./choice";
import { ExportInspector } from "./ExportInspector";
import { FilePreview } from "./FilePreview";
import "./exports.css";

/** The rules in the language of another engine: seen first, then saved. */
export function Exports() {
  if (useFederation().all("domain").length > 0) return <Exporting />;
  return (
    <Empty
      icon={FileOutput}
      title="Nothing to export yet"
      text="Once there is a domain, its rules and mappings can be written for the token services and decision points that it already has."
    >
      <Button onClick={() => navigate({ place: "domains" })}>Open Domains</Button>
    </Empty>
  );
}

function Exporting() {
  const { federation, revision } = useWorkspace();
  const { choice, path, choose } = useChoice();
  // Asked apart, so that the list of files stays while another one is fetched.
  const asked = useAsk("preview_export", [choice, null]);
  const file = useAsk("preview_export", [choice, path]);
  const preview = asked.failure || asked.stale ? undefined : asked.answer;
  const [leftOver, setLeftOver] = useState<string[]>([]);

  async function save() {
    const { files, left_over } = await call("save_export", [choice, revision]);
    showToast({ text: `${count(files.length, "file")} saved`, path: files[0] });
    setLeftOver(left_over);
  }

  const domains = federation
    .all("domain")
    .map(({ id, name }) => ({ value: id, label: name, mark: <DomainMark id={id} /> }));
  return (
    <div className="exports">
      <nav className="export-formats scroll" aria-label="Formats">
        {Object.entries(EXPORT_FORMATS).map(([format, { title, purpose }]) => (
          <EntryButton
            key={format}
            aria-current={format === choice.format}
            onClick={() => choose({ format: format as ExportFormat, path: null })}
          >
            <strong>{title}</strong>
            <span className="faint">{purpose}</span>
          </EntryButton>
        ))}
      </nav>
      <Place
        inspector={<ExportInspector notes={asked.failure ? [] : (asked.answer?.notes ?? [])} />}
        bar={
          <>
            <SearchSelect
              label="Domain"
              value={choice.domain}
              options={[{ value: null, label: "Every domain" }, ...domains]}
              onChange={(domain) => {
                choose({ everyDomain: domain === null, path: null });
                if (domain !== null) navigate({ place: "registry", domain });
              }}
            />
            <FileChoice preview={asked.failure ? undefined : asked.answer} />
            <Spacer />
            <Button
              look="primary"
              icon={Download}
              disabled={!preview?.paths.length}
              onClick={() => report(save)}
            >
              {preview && preview.paths.length > 1
                ? `Save ${count(preview.paths.length, "file")}…`
                : "Save…"}
            </Button>
          </>
        }
      >
        <LeftOver paths={leftOver} onDismiss={() => setLeftOver([])} />
        {asked.failure?.code === "inexpressible" ? (
          <Refused failure={asked.failure} />
        ) : (
          <AnswerView asked={file}>{({ shown }) => <FilePreview file={shown} />}</AnswerView>
        )}
      </Place>
    </div>
  );
}

function FileChoice({ preview }: { preview: ExportPreview | undefined }) {
  const { path, choose } = useChoice();
  if (!preview?.shown) return null;
  if (preview.paths.length === 1) return <span className="clip muted">{preview.shown.path}</span>;
  return (
    <SearchSelect
      label="File"
      value={preview.paths.find((one) => one === path) ?? preview.shown.path}
      options={preview.paths.map((path) => ({ value: path, label: path }))}
      onChange={(path) => choose({ path })}
    />
  );
}

function Refused({ failure }: { failure: Failure }) {
  return (
    <div className="scroll">
      <Section>
        <Refusal failure={failure} />
        <CappedList items={failure.uses} show={(use) => <UseEntry key={use.text} use={use} />} />
      </Section>
    </div>
  );
}

function LeftOver({ paths, onDismiss }: { paths: string[]; onDismiss: () => void }) {
  if (paths.length === 0) return null;
  return (
    <Section>
      <Notice severity="warning">
        The folder still holds files for agreements that are gone. Remove them, there and wherever
        they are deployed.
        <Capped items={paths} show={(path) => <code key={path}>{path}</code>} />
        <div className="row">
          <Button onClick={onDismiss}>Dismiss</Button>
        </div>
      </Notice>
    </Section>
  );
}
