import type { Candidate, Novelty } from "../../backend";
import { Capped } from "../../kit/Capped";
import { Check } from "../../kit/inputs";
import { clipped } from "../../kit/Table";
import { count } from "../../kit/text";
import { Uri } from "../../kit/Uri";
import { useFederation } from "../../workspace/store";
import { Differences } from "../publishing/Review";
import { Source } from "./Source";
import "./services.css";

type Contract = Candidate & { at: number; replaces: boolean };

/** What changes a service that is here comes first, and is unfolded. */
const GROUPS: { novelty: Novelty; title: (n: number) => string; isOpen?: boolean }[] = [
  {
    novelty: "completes",
    title: (n) => `${count(n, "service gets", "services get")} files that were missing`,
    isOpen: true,
  },
  { novelty: "new-version", title: (n) => count(n, "new version"), isOpen: true },
  { novelty: "new", title: (n) => count(n, "new contract") },
  { novelty: "here", title: (n) => `${count(n, "contract is", "contracts are")} here already` },
];

interface Props {
  contracts: Contract[];
  /** Between replacing a service's contract, and being added beside it. */
  onFlip: (at: number) => void;
}

/** What was found, by what it is to the domain. */
export function FoundContracts({ contracts, onFlip }: Props) {
  const federation = useFederation();
  if (contracts.length === 0)
    return <p className="muted">This is no contract, and no service of this domain lacks it.</p>;

  function show(contract: Contract) {
    const { at, name, source, files, novelty, replaces, found_elsewhere } = contract;
    const own = federation.get("service", contract.service)?.name;
    const isChoice = novelty === "new-version" || (novelty === "new" && contracts.length > 1);
    return (
      <div className="found" key={at}>
        {clipped(novelty === "new" ? name : (own ?? name))}
        <Source text={source} />
        <span className="faint">{count(files, "file")}</span>
        {own && isChoice && (
          <div className="found-note">
            <Check checked={replaces} onChange={() => onFlip(at)}>
              <span className="clip">Replace the contract of {own}, which keeps its rules</span>
            </Check>
          </div>
        )}
        {contract.changes.length > 0 && (
          <div className="found-note wraps">
            <Differences label="What changes for callers" changes={contract.changes} />
          </div>
        )}
        {novelty !== "here" &&
          found_elsewhere.map(({ location, source }) => (
            <div className="found-note row faint" key={`${location} ${source}`}>
              Found <Uri text={location} /> at <Source text={source} />
            </div>
          ))}
      </div>
    );
  }

  return GROUPS.map(({ novelty, title, isOpen }) => {
    const group = contracts.filter((contract) => contract.novelty === novelty);
    const alike = group.filter((it) => novelty === "new" && it.service !== null).length;
    const moved = group.filter((it) => novelty === "new" && it.found_elsewhere.length > 0).length;
    const notes = [
      alike > 0 && contracts.length > 1 && `${alike} like a service that is here`,
      moved > 0 && `${moved} with imports found elsewhere`,
    ].filter(Boolean);
    return (
      group.length > 0 && (
        <details className="found-group" key={novelty} open={isOpen || contracts.length === 1}>
          <summary>
            {title(group.length)}
            {notes.length > 0 && <span className="muted">, {notes.join(", ")}</span>}
          </summary>
          <div className="card found-list stack tight">
            <Capped items={group} show={show} />
          </div>
        </details>
      )
    );
  });
}
