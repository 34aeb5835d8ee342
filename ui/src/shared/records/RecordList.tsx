import { type LucideIcon, Plus } from "lucide-react";
import { type ReactNode, useMemo, useState } from "react";
import { Button } from "../../kit/Button";
import { SearchBox } from "../../kit/inputs";
import { Empty, Place, Spacer } from "../../kit/layout";
import { type Column, Table } from "../../kit/Table";
import { matches } from "../../kit/text";
import type { Stored } from "../../workspace/federation";
import { select, useSelected } from "../../workspace/location";
import { RecordInspector } from "./RecordInspector";
import { remove } from "./removal";

interface RecordListProps<R> {
  label: string;
  /** What the bar starts with. */
  heading: ReactNode;
  records: R[];
  columns: Column<R>[];
  nameOf: (record: R) => string;
  /** What a search looks through besides the name. */
  textOf?: (record: R) => string;
  inspect: (record: R) => ReactNode;
  onOpen?: (record: R) => void;
  create: { label: string; run: () => void };
  /** Further buttons, before the one that creates. */
  tools?: ReactNode;
  empty: { icon: LucideIcon; title: string; text: ReactNode; tools?: ReactNode };
}

/** Records of one kind: a searchable table, an inspector for the selected one, and a way to add. */
export function RecordList<R extends Stored>(props: RecordListProps<R>) {
  const { label, records, nameOf, textOf, create } = props;
  const [query, setQuery] = useState("");
  const selectedId = useSelected();
  const selected = records.find(({ id }) => id === selectedId);
  const shown = useMemo(
    () => records.filter((r) => !query || r === selected || matches(query, nameOf(r), textOf?.(r))),
    [records, query, selected, nameOf, textOf],
  );
  const buttons = (look: "plain" | "primary") => (
    <>
      {props.tools}
      <Button icon={Plus} look={look} onClick={create.run}>
        {create.label}
      </Button>
    </>
  );

  function search(text: string) {
    select(undefined);
    setQuery(text);
  }

  return (
    <Place
      bar={
        <>
          {props.heading}
          <Spacer />
          {records.length > 0 && (
            <SearchBox label={`Search ${label}`} value={query} onChange={search} />
          )}
          {records.length > 0 && buttons("plain")}
        </>
      }
      inspector={
        selected && (
          <RecordInspector id={selected.id} name={nameOf(selected)}>
            {props.inspect(selected)}
          </RecordInspector>
        )
      }
    >
      {records.length === 0 ? (
        <Empty {...props.empty}>
          {props.empty.tools}
          {buttons("primary")}
        </Empty>
      ) : (
        <Table
          label={label}
          items={shown}
          columns={props.columns}
          keyOf={({ id }) => id}
          selected={selected}
          onSelect={({ id }) => select(id)}
          onOpen={props.onOpen}
          onDelete={(record) => remove(record.id, nameOf(record))}
        />
      )}
    </Place>
  );
}
