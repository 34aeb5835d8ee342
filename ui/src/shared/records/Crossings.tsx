import type { Crossing, Route } from "../../backend";
import { DomainMark } from "./DomainMark";
import { Token } from "./Token";

const ROUTES: Record<Route, string> = {
  local: "at home",
  federated: "through the federation",
  direct: "direct, by agreement",
  entrusted: "entrusted",
};

export const routeText = (route: Route) => ROUTES[route];

/** The exchanges that a witness makes, from its own claims onwards. */
export function Crossings({ path, holds }: { path: Crossing[]; holds: string[] }) {
  const [first] = path;
  if (!first) return null;
  return (
    <ol className="steps">
      {[undefined, ...path].map((crossing, index) => (
        <li className="step" key={index}>
          <span className="step-number">{index + 1}</span>
          <header className="row wrap">
            <DomainMark id={crossing?.to_id ?? first.from_id} />
            <strong>{crossing?.to ?? first.from}</strong>
            <span className="faint">{crossing ? routeText(crossing.route) : "at the start"}</span>
          </header>
          <div className="stack tight">
            {crossing?.federated && (
              <span className="muted">as {crossing.federated.join(", ")}</span>
            )}
            <Token
              claims={crossing?.token ?? holds}
              owner={crossing?.to_id ?? first.from_id}
              none={crossing?.is_summed_up ? "Its own claims are not known here." : undefined}
            />
          </div>
        </li>
      ))}
    </ol>
  );
}
