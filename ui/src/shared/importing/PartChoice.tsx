import { useState } from "react";
import type { ForeignView, PartView } from "../../backend";
import { Button } from "../../kit/Button";
import { Capped } from "../../kit/Capped";
import { toggled } from "../../kit/collections";
import { Check, SearchBox } from "../../kit/inputs";
import { Badge } from "../../kit/notices";
import { count, matches } from "../../kit/text";
import { Uri } from "../../kit/Uri";

const MOST_UNSEARCHED = 5;

interface PartChoiceProps {
  foreign: ForeignView;
  chosen: string[];
  onChange: (ids: string[]) => void;
}

/** The entities, dialects, realms or sheets of a file. An aggregate may hold thousands. */
export function PartChoice({ foreign, chosen, onChange }: PartChoiceProps) {
  const [query, setQuery] = useState("");
  const { parts, part_noun: noun, format } = foreign;
  const found = parts.filter(({ id, title }) => matches(query, id, title));
  // Most entities of an aggregate have nothing to give.
  const isBare = ({ size, domain_name }: PartView) => Number(size === 0 && domain_name === null);
  const shown = found.sort((a, b) => isBare(a) - isBare(b));
  const ids = new Set(chosen);
  return (
    <fieldset className="field parts" aria-label={`Which ${noun}`}>
      <div className="row">
        <span className="field-label grow">
          Which {noun}: {ids.size.toLocaleString("en")} of {parts.length.toLocaleString("en")}
        </span>
        {parts.length > MOST_UNSEARCHED && (
          <SearchBox label={`Find the ${noun}`} value={query} onChange={setQuery} />
        )}
        <Button look="quiet" onClick={() => onChange(shown.map(({ id }) => id))}>
          {query ? "All found" : "All"}
        </Button>
        <Button look="quiet" onClick={() => onChange([])}>
          None
        </Button>
      </div>
      <div className="card stack tight">
        {shown.length === 0 && <p className="faint">Nothing matches.</p>}
        <Capped
          items={shown}
          show={({ id, title, size, is_expired, domain_name }) => (
            <Check key={id} checked={ids.has(id)} onChange={() => onChange([...toggled(ids, id)])}>
              <span className="clip">{title}</span>
              <span className="row grow">{id !== title && <Uri text={id} />}</span>
              {domain_name !== null && <Badge>issuer</Badge>}
              {is_expired && <Badge tone="warning">expired</Badge>}
              <span className="faint size">
                {count(size, format === "workbook" ? "row" : "attribute")}
              </span>
            </Check>
          )}
        />
      </div>
    </fieldset>
  );
}
