import { Fragment } from "react";
import type { Id, Needs, RowRef } from "../../backend";
import { Link } from "../../kit/Button";
import { Capped } from "../../kit/Capped";
import { Badge } from "../../kit/notices";
import { count } from "../../kit/text";
import { visible } from "../../kit/visible";
import { reveal } from "../../workspace/location";
import { useDomainColour } from "./DomainMark";
import "./effect.css";

interface TokenProps {
  claims: string[];
  owner: Id | null;
  /** The word between two claims. */
  joiner?: string;
  none?: string;
}

export function Token({ claims, owner, joiner, none = "no claims" }: TokenProps) {
  const colour = useDomainColour(owner);
  return (
    <span className="row wrap token">
      {claims.length === 0 && <span className="faint">{none}</span>}
      <Capped
        items={claims}
        show={(claim, index) => (
          <Fragment key={claim}>
            {joiner && index > 0 && <span className="faint">{joiner}</span>}
            <span className="chip" title={claim} {...colour}>
              <span className="clip">{visible(claim)}</span>
            </span>
          </Fragment>
        )}
      />
    </span>
  );
}

/** Sets of conditions, any one of which will do. */
export function Alternatives({ needs, owner }: { needs: Needs; owner: Id | null }) {
  if (needs.incomplete) return <Badge tone="error">Not known: the search hit a limit</Badge>;
  if (needs.sets.length === 0) return <span className="faint">nobody</span>;
  return (
    <div className="stack tight">
      <Capped
        items={needs.sets}
        show={(set, index) => (
          <div className="row" key={index}>
            {index > 0 && <span className="faint or">or</span>}
            <Token claims={set} owner={owner} joiner="and" none="anyone" />
          </div>
        )}
      />
      {needs.more > 0 && <span className="faint">or {count(needs.more, "other way")}</span>}
    </div>
  );
}

export function RowLinks({ rows }: { rows: RowRef[] }) {
  return (
    <div className="stack tight row-links">
      <Capped
        items={rows}
        show={({ id, text }, index) => (
          <Link key={index} onClick={() => reveal(id)}>
            {text}
          </Link>
        )}
      />
    </div>
  );
}
