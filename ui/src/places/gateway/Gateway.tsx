import { Play, Square } from "lucide-react";
import { useState } from "react";
import { Button } from "../../kit/Button";
import { Place, Spacer } from "../../kit/layout";
import { Badge, Notices, Refusal } from "../../kit/notices";
import { Tabs } from "../../kit/Tabs";
import { Uri } from "../../kit/Uri";
import { useAttempt } from "../../kit/useAttempt";
import { switchGateway, useGateway } from "../../shared/gateway/control";
import { AnswerView } from "../../workspace/AnswerView";
import { Addresses } from "./Addresses";
import { Requests } from "./Requests";

const TABS = [
  { value: "requests", label: "Requests" },
  { value: "addresses", label: "Addresses" },
] as const;

export function Gateway() {
  const asked = useGateway();
  const [tab, setTab] = useState<(typeof TABS)[number]["value"]>("requests");
  const { attempt, busy, failure } = useAttempt();
  const { url = null, warnings = [] } = asked.answer ?? {};
  return (
    <Place
      bar={
        <>
          <h1>Gateway</h1>
          <Badge tone={url ? "good" : undefined}>{url ? "Running" : "Stopped"}</Badge>
          {url && <Uri text={url} copyable />}
          <Spacer />
          <Button
            look={url ? undefined : "primary"}
            icon={url ? Square : Play}
            disabled={busy}
            onClick={() => attempt(() => switchGateway(!url))}
          >
            {url ? "Stop" : "Start"}
          </Button>
        </>
      }
    >
      {(failure || warnings.length > 0) && (
        <div className="section stack">
          <Refusal failure={failure} />
          <Notices severity="warning" texts={warnings} />
        </div>
      )}
      <Tabs label="Sections of the gateway" tabs={TABS} value={tab} onChange={setTab}>
        {tab === "requests" ? (
          <Requests isLive={url !== null} />
        ) : (
          <AnswerView asked={asked}>{(status) => <Addresses status={status} />}</AnswerView>
        )}
      </Tabs>
    </Place>
  );
}
