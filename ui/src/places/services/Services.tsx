import { FileCode2, Plus } from "lucide-react";
import { useMemo } from "react";
import { Button, Link } from "../../kit/Button";
import { DialogButton } from "../../kit/Dialog";
import { SearchBox, Segmented, Select } from "../../kit/inputs";
import { Empty, Place, Spacer } from "../../kit/layout";
import { Table } from "../../kit/Table";
import { count } from "../../kit/text";
import { remove } from "../../shared/records/removal";
import { chooseContracts } from "../../shared/services/AddContractsDialog";
import { FetchContractsDialog } from "../../shared/services/FetchContractsDialog";
import { ServiceDialog } from "../../shared/services/ServiceDialog";
import { STANDINGS, type Standing } from "../../shared/services/standing";
import type { Stored } from "../../workspace/federation";
import {
  reveal,
  select,
  useAddress,
  useCurrentDomain,
  useSelected,
} from "../../workspace/location";
import { useFederation } from "../../workspace/store";
import { columnsOf } from "./columns";
import {
  byStanding,
  type Listing,
  ORDERS,
  searched,
  sorted,
  UNFILTERED,
  useListing,
} from "./listing";
import { keyOfMend, Mends, useMends } from "./Mends";
import { ServiceInspector } from "./ServiceInspector";
import { ServicePage } from "./ServicePage";
import "./services.css";

export function Services() {
  const federation = useFederation();
  const view = useAddress("services")?.tab;
  const selected = federation.get("service", useSelected());
  if (selected && view) return <ServicePage key={selected.id} service={selected} view={view} />;
  if (federation.all("service").length > 0) return <ServiceList selected={selected} />;
  return (
    <Place bar={<h1>Services</h1>}>
      <Empty
        icon={FileCode2}
        title="No services yet"
        text="Drop a WSDL on this window, or choose one. You will see it restated in federated attributes, as partners will."
      >
        <DialogButton dialog={<FetchContractsDialog />}>Fetch…</DialogButton>
        <Tools look="primary" />
      </Empty>
    </Place>
  );
}

function Tools({ look }: { look: "plain" | "primary" }) {
  const domain = useCurrentDomain();
  return (
    <>
      {domain && (
        <DialogButton dialog={<ServiceDialog domain={domain.id} />}>New service</DialogButton>
      )}
      <Button onClick={() => chooseContracts("folder")}>Add a folder…</Button>
      <Button icon={Plus} look={look} onClick={() => chooseContracts("files")}>
        Add contracts…
      </Button>
    </>
  );
}

/** The selected service is listed whatever the filter, so a new filter starts without one. */
function filter(change: Partial<Listing>) {
  select(undefined);
  useListing.setState(change);
}

function ServiceList({ selected }: { selected: Stored<"service"> | undefined }) {
  const federation = useFederation();
  const listing = useListing();
  const mends = useMends();
  const mend = mends.answer?.find((one) => keyOfMend(one) === listing.mend);
  const groups = useMemo(() => {
    const waiting = mend && new Set(mend.services);
    const found = searched(federation, listing).filter(({ id }) => waiting?.has(id) ?? true);
    return byStanding(federation, found);
  }, [federation, listing, mend]);
  const shown = useMemo(() => {
    const { standing, order } = listing;
    const found = standing === "all" ? [...groups.values()].flat() : (groups.get(standing) ?? []);
    const kept = selected && !found.includes(selected) ? [selected] : [];
    return sorted(federation, [...found, ...kept], order);
  }, [federation, listing, groups, selected]);
  const isNarrow = selected !== undefined;
  const columns = useMemo(() => columnsOf(federation, isNarrow), [federation, isNarrow]);
  const domains = federation.domainOptions();
  const hidden = federation.all("service").length - shown.length;

  return (
    <Place
      bar={
        <>
          <h1>Services</h1>
          <Spacer />
          <SearchBox
            label="Search services"
            value={listing.query}
            onChange={(query) => filter({ query })}
          />
          <Tools look="plain" />
        </>
      }
      inspector={selected && <ServiceInspector service={selected} />}
    >
      <Mends asked={mends} chosen={mend} onChoose={(key) => filter({ ...UNFILTERED, mend: key })} />
      <div className="service-filters row wrap">
        <Totals groups={groups} chosen={listing.standing} />
        {hidden > 0 && (
          <Link onClick={() => filter(UNFILTERED)}>Show the {count(hidden, "other")} too</Link>
        )}
        <Spacer />
        {domains.length > 1 && (
          <Select
            label="Of the domain"
            value={federation.get("domain", listing.domain)?.id ?? null}
            options={[{ value: null, label: "Every domain" }, ...domains]}
            onChange={(domain) => filter({ domain })}
          />
        )}
        <Select
          label="Order"
          value={listing.order}
          options={ORDERS}
          onChange={(order) => useListing.setState({ order })}
        />
      </div>
      <Table
        label="services"
        items={shown}
        columns={columns}
        keyOf={({ id }) => id}
        selected={selected}
        onSelect={({ id }) => select(id)}
        onOpen={({ id }) => reveal(id)}
        onDelete={({ id, name }) => remove(id, name)}
      />
    </Place>
  );
}

function Totals(props: { groups: Map<Standing, unknown[]>; chosen: Listing["standing"] }) {
  const totals = [...props.groups].map(([value, { length }]) => ({ value, total: length }));
  const option = (value: Listing["standing"], total: number) => ({
    value,
    label: `${value === "all" ? "All" : STANDINGS[value]} ${total.toLocaleString("en")}`,
  });
  const options = [
    option(
      "all",
      totals.reduce((sum, { total }) => sum + total, 0),
    ),
    ...totals.flatMap(({ value, total }) =>
      total > 0 || value === props.chosen ? [option(value, total)] : [],
    ),
  ];
  return (
    <Segmented
      label="Status"
      options={options}
      value={props.chosen}
      onChange={(standing) => filter({ standing })}
    />
  );
}
