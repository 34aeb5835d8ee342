import { Link } from "../../kit/Button";
import { Capped } from "../../kit/Capped";
import { Alternatives } from "../../shared/records/Token";
import { AnswerView } from "../../workspace/AnswerView";
import type { Stored } from "../../workspace/federation";
import { reveal } from "../../workspace/location";
import { useFederation } from "../../workspace/store";
import { useAsk } from "../../workspace/useAsk";

/** The provider's permit rules, as the agreement's partner would read them. */
export function RestatedRules({ agreement }: { agreement: Stored<"agreement"> }) {
  const federation = useFederation();
  return (
    <AnswerView asked={useAsk("restated_rules", agreement.id)}>
      {(rules) =>
        rules.length > 0 && (
          <div className="restated">
            <span className="field-label">Service</span>
            <span className="field-label">Rule of {federation.nameOf(agreement.domain)}</span>
            <span className="field-label">Reads in {federation.nameOf(agreement.from)}</span>
            <Capped
              items={rules}
              show={({ service, action, rule, needs, request }, index) => (
                <div className="restated-rule" key={index}>
                  <Link onClick={() => reveal(service)}>
                    {federation.actionText({ service, action })}
                  </Link>
                  <span>{rule}</span>
                  <div className="stack tight">
                    <Alternatives needs={needs} owner={agreement.from} />
                    {request.length > 0 && (
                      <span className="muted">while {request.join(" and ")}</span>
                    )}
                  </div>
                </div>
              )}
            />
          </div>
        )
      }
    </AnswerView>
  );
}
