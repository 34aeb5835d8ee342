import { LayoutDashboard } from "lucide-react";
import { Button } from "../../kit/Button";
import { Empty, Place, Section } from "../../kit/layout";
import { count } from "../../kit/text";
import { tally, useCheck } from "../../shared/findings/findings";
import { ProblemList } from "../../shared/findings/ProblemList";
import { NewDomainButton } from "../../shared/records/DomainDialog";
import { chooseContracts } from "../../shared/services/AddContractsDialog";
import { navigate } from "../../workspace/location";
import { useFederation } from "../../workspace/store";
import { ContractGrid } from "./ContractGrid";
import { FirstSteps } from "./FirstSteps";
import { OpenProposals } from "./OpenProposals";
import { StalePublications } from "./StalePublications";
import "./overview.css";

export function Overview() {
  const federation = useFederation();
  const sizes = (["domain", "service", "user"] as const).map((kind) =>
    count(federation.all(kind).length, kind),
  );
  if (federation.all("domain").length === 0) {
    return (
      <Place bar={<h1>Overview</h1>}>
        <Empty
          icon={LayoutDashboard}
          title="An empty federation"
          text="Start with a service: drop its WSDL on this window, or choose it. What needs your attention will show here."
        >
          <NewDomainButton />
          <Button look="primary" onClick={() => chooseContracts("files")}>
            Add contracts…
          </Button>
        </Empty>
      </Place>
    );
  }
  return (
    <Place
      bar={
        <>
          <h1 className="grow">Overview</h1>
          <span className="muted">{sizes.join(" · ")}</span>
        </>
      }
    >
      <div className="overview">
        <FirstSteps />
        <Section title="Problems" tools={<CheckLinks />}>
          <div className="scroll">
            <ProblemList />
          </div>
        </Section>
        <OpenProposals />
        <StalePublications />
        <ContractGrid />
      </div>
    </Place>
  );
}

function CheckLinks() {
  const { answer, stale, failure } = useCheck();
  if (!answer || stale || failure) return null;
  const passed = answer.tests.filter((test) => test.passed).length;
  const notes = tally(answer, "note");
  return (
    <>
      {notes > 0 && (
        <Button look="quiet" onClick={() => navigate({ place: "access", tab: "findings" })}>
          {count(notes, "note")}
        </Button>
      )}
      <Button look="quiet" onClick={() => navigate({ place: "access", tab: "tests" })}>
        {answer.tests.length > 0
          ? `${passed} of ${count(answer.tests.length, "test")} passed`
          : "No saved tests"}
      </Button>
    </>
  );
}
