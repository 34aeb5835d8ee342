import { Check, FlaskConical, X } from "lucide-react";
import type { TestResult } from "../../backend";
import { Button } from "../../kit/Button";
import { Empty, Place } from "../../kit/layout";
import { Badge } from "../../kit/notices";
import { type Column, Table } from "../../kit/Table";
import { count } from "../../kit/text";
import { report } from "../../kit/toast";
import { draftOfTest, testText, tryCall } from "../../shared/access/callDraft";
import { useCheck } from "../../shared/findings/findings";
import { TermChip } from "../../shared/records/chips";
import { DeleteButton } from "../../shared/records/RecordInspector";
import { remove } from "../../shared/records/removal";
import { AnswerView } from "../../workspace/AnswerView";
import { update } from "../../workspace/edits";
import type { Stored } from "../../workspace/federation";
import { navigate, select, useSelected } from "../../workspace/location";
import { useFederation } from "../../workspace/store";
import { termKey } from "../../workspace/terms";
import { CallInspector } from "./CallInspector";

type Test = Stored<"expectation">;

const EXPECTED = { permit: "permitted", deny: "denied", unknown: "not known" };

export function Tests() {
  const tests = useFederation().all("expectation");
  const asked = useCheck();
  if (tests.length === 0) {
    return (
      <Empty
        icon={FlaskConical}
        title="No saved tests"
        text="A test is a call that must stay permitted, or denied. Each is tried again after every change."
      >
        <Button onClick={() => navigate({ place: "access", tab: "try" })}>Try a call</Button>
      </Empty>
    );
  }
  return (
    <AnswerView asked={asked}>
      {(report) => <Results tests={tests} results={report.tests} />}
    </AnswerView>
  );
}

function Results({ tests, results }: { tests: Test[]; results: TestResult[] }) {
  const federation = useFederation();
  const selected = federation.get("expectation", useSelected());
  const passed = new Map(results.map(({ id, passed }) => [id, passed]));
  const columns: Column<Test>[] = [
    { title: "Result", width: "80px", cell: ({ id }) => <Result passed={passed.get(id)} /> },
    {
      title: "Call",
      width: "1fr",
      cell: (test) => (
        <>
          <span className="clip">{testText(federation, test)}</span>
          {[...(test.caller.kind === "user" ? [] : test.caller.holds), ...test.with].map(
            (claim) => (
              <TermChip key={termKey(claim)} term={claim} />
            ),
          )}
          {test.at && <span className="clip faint">at {test.at}</span>}
        </>
      ),
    },
    {
      title: "Must be",
      width: "130px",
      cell: ({ decision }) => EXPECTED[decision],
    },
  ];
  const reverse = (test: Test) =>
    report(() => update(test, { decision: test.decision === "deny" ? "permit" : "deny" }));
  return (
    <Place
      bar={
        <>
          <p className="muted clip grow">
            {results.filter((result) => result.passed).length} of {count(tests.length, "test")}{" "}
            passed.
          </p>
          {selected && (
            <Button onClick={() => reverse(selected)}>
              Expect it to be {selected.decision === "deny" ? "permitted" : "denied"}
            </Button>
          )}
        </>
      }
      inspector={
        selected && (
          <CallInspector
            draft={draftOfTest(selected)}
            tools={<DeleteButton id={selected.id} name="the test" />}
          />
        )
      }
    >
      <Table
        label="Saved tests"
        items={tests}
        columns={columns}
        keyOf={({ id }) => id}
        selected={selected}
        onSelect={({ id }) => select(id)}
        onOpen={(test) => tryCall(draftOfTest(test))}
        onDelete={({ id }) => remove(id, "the test")}
      />
    </Place>
  );
}

function Result({ passed }: { passed: boolean | undefined }) {
  if (passed === undefined) return <Badge>Not run</Badge>;
  return (
    <Badge tone={passed ? "good" : "error"} icon={passed ? Check : X}>
      {passed ? "Passes" : "Fails"}
    </Badge>
  );
}
