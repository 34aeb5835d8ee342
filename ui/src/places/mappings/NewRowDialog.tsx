import { useState } from "react";
import type { Row } from "../../backend";
import { SegmentedField } from "../../kit/inputs";
import { RowDialog } from "../../shared/records/RowDialog";

export interface DirectedTable {
  value: "outbound" | "inbound";
  label: string;
  table: Row["table"];
}

/** For what a drag cannot say: several conditions, a comparison, a pattern, a value that is not listed. */
export function NewRowDialog({ tables }: { tables: DirectedTable[] }) {
  const [direction, setDirection] = useState<DirectedTable["value"]>();
  const chosen = tables.find(({ value }) => value === direction) ?? tables[0];
  return (
    chosen && (
      // The two directions read different attributes, so nothing carries over.
      <RowDialog key={chosen.value} table={chosen.table}>
        <SegmentedField
          label="Direction"
          options={tables}
          value={chosen.value}
          onChange={setDirection}
        />
      </RowDialog>
    )
  );
}
