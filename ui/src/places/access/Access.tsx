import { KeyRound } from "lucide-react";
import type { ComponentType } from "react";
import { Button } from "../../kit/Button";
import { Empty, Place } from "../../kit/layout";
import { Tabs } from "../../kit/Tabs";
import { tally, useCauses, useCheck } from "../../shared/findings/findings";
import type { AccessTab } from "../../workspace/addresses";
import { navigate, remembered } from "../../workspace/location";
import { useFederation } from "../../workspace/store";
import { Acceptances } from "./Acceptances";
import { CallerReach } from "./CallerReach";
import { CauseList } from "./CauseList";
import { FindingList } from "./FindingList";
import { Matrix } from "./Matrix";
import { ServiceAudience } from "./ServiceAudience";
import { Tests } from "./Tests";
import { TryCall } from "./TryCall";
import "./access.css";

export const ACCESS_TABS = [
  { value: "try", label: "Try a call", View: TryCall },
  { value: "reach", label: "What they reach", View: CallerReach },
  { value: "audience", label: "Who reaches it", View: ServiceAudience },
  { value: "matrix", label: "Matrix", View: Matrix },
  { value: "tests", label: "Tests", View: Tests },
  { value: "causes", label: "Causes", View: CauseList },
  { value: "findings", label: "Findings", View: FindingList },
  { value: "accepted", label: "Accepted", View: Acceptances },
] as const satisfies { value: AccessTab; label: string; View: ComponentType }[];

/** These have something to show before there is a service. */
const ABOUT_THE_CHECK: AccessTab[] = ["causes", "findings", "accepted"];

const useTab = remembered<AccessTab>("try", (to, tab) => (to.place === "access" && to.tab) || tab);

export function Access() {
  const federation = useFederation();
  const tab = useTab();
  const { answer: check } = useCheck();
  const counts: Partial<Record<AccessTab, number>> = {
    tests: federation.all("expectation").length,
    causes: useCauses().answer?.causes.length,
    findings: check && tally(check),
    accepted: federation.all("acceptance").length,
  };
  const { View } = ACCESS_TABS.find(({ value }) => value === tab) ?? ACCESS_TABS[0];
  return (
    <Place bar={<h1>Access</h1>}>
      <Tabs
        label="Questions about access"
        tabs={ACCESS_TABS.map((one) => ({ ...one, count: counts[one.value] }))}
        value={tab}
        onChange={(tab) => navigate({ place: "access", tab })}
      >
        {federation.all("service").length > 0 || ABOUT_THE_CHECK.includes(tab) ? (
          <div className={`work access access-${tab}`}>
            <View />
          </div>
        ) : (
          <Empty
            icon={KeyRound}
            title="Nothing to call yet"
            text="Once there is a service, you can ask here who gets in to it, and why."
          >
            <Button onClick={() => navigate({ place: "services" })}>Open Services</Button>
          </Empty>
        )}
      </Tabs>
    </Place>
  );
}
