import { useQuery } from "@tanstack/react-query";
import { FileDown, FolderOpen, Handshake, Landmark } from "lucide-react";
import icon from "../../../assets/icon.svg";
import { asFailure, ask, call } from "../backend";
import { BareButton, Button, EntryButton } from "../kit/Button";
import { showDialog } from "../kit/Dialog";
import { Refusal } from "../kit/notices";
import { report } from "../kit/toast";
import { Uri } from "../kit/Uri";
import { switchWorkspace } from "../workspace/opening";
import { perform } from "./actions";
import { JoinDialog } from "./JoinDialog";
import "./welcome.css";

export function Welcome() {
  const { data, error } = useQuery({
    queryKey: ["starting points"],
    queryFn: () => ask("starting_points", null),
  });
  return (
    <main className="welcome" aria-label="Welcome" tabIndex={-1}>
      <div className="stack">
        <header className="stack">
          <img src={icon} alt="" width={56} height={56} />
          <h1>Entente</h1>
          <p className="muted">
            Map each domain's attributes to the federation's, and see exactly what partners will see
            of your contracts.
          </p>
        </header>
        <section className="roles">
          <h2>Do you run a federation, or join one?</h2>
          <BareButton onClick={() => perform("new")}>
            <Landmark />
            <strong>Run a federation</strong>
            <span className="muted">You set its attributes, and publish for its members.</span>
          </BareButton>
          <BareButton onClick={() => showDialog(<JoinDialog />)}>
            <Handshake />
            <strong>Join a federation</strong>
            <span className="muted">You have its bundle, and keep your own tables.</span>
          </BareButton>
        </section>
        <Button
          icon={FolderOpen}
          title="A workspace (.entente) or a description (.toml)"
          onClick={() => perform("open")}
        >
          Open…
        </Button>
        <BareButton className="drop-zone" onClick={() => perform("add-contracts")}>
          <FileDown />
          <strong>Start from a contract</strong>
          <span className="muted">Choose a WSDL, or drop one or metadata here.</span>
        </BareButton>
      </div>
      <div className="stack starting-points">
        {error && <Refusal failure={asFailure(error)} />}
        {!!data?.recent.length && (
          <section aria-label="Recent">
            <h2>Recent</h2>
            {data.recent.map(({ name, path }) => (
              <EntryButton
                className="recent"
                key={path}
                onClick={() => perform({ "open-recent": path })}
              >
                <strong className="clip">{name}</strong>
                <Uri text={path} />
              </EntryButton>
            ))}
          </section>
        )}
        <section aria-label="Examples">
          <h2>Examples</h2>
          {data?.examples.map(({ name, title, summary }) => (
            <EntryButton
              className="example"
              key={name}
              onClick={() => report(() => switchWorkspace(call("open_example", name)))}
            >
              <strong>{title}</strong>
              <span className="muted">{summary}</span>
            </EntryButton>
          ))}
        </section>
      </div>
    </main>
  );
}
