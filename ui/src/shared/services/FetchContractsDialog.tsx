import { useState } from "react";
import { ask, type ContractSource, type Failure, failure } from "../../backend";
import { Capped } from "../../kit/Capped";
import { Dialog } from "../../kit/Dialog";
import { Segmented, TextField } from "../../kit/inputs";
import { Refusal } from "../../kit/notices";
import { useLifetime } from "../../kit/useLifetime";
import { offerContracts } from "./AddContractsDialog";

type Kind = ContractSource["from"];

const KINDS: { value: Kind; label: string }[] = [
  { value: "contract", label: "One contract" },
  { value: "uddi", label: "UDDI registry" },
];

export function FetchContractsDialog() {
  const [from, setFrom] = useState<Kind>("contract");
  const [address, setAddress] = useState("");
  const [business, setBusiness] = useState("");
  const [refused, setRefused] = useState<Failure[]>([]);
  const lifetime = useLifetime();
  const isRegistry = from === "uddi";

  async function run() {
    const source = { from, address, business: business.trim() || null };
    setRefused([]);
    const found = await ask("fetch_contracts", source, lifetime());
    if (found.contracts.length > 0) return offerContracts(found);
    setRefused(found.refused);
    throw failure("unknown", "None of the registry's contracts could be fetched.");
  }

  return (
    <Dialog
      title="Fetch contracts"
      text="They are fetched once, now, with their imports. No other host is contacted."
      action={{ label: "Fetch", disabled: !address.trim(), run }}
    >
      <Segmented label="What is there" options={KINDS} value={from} onChange={setFrom} />
      <TextField
        autoFocus
        label={isRegistry ? "Inquiry address" : "Address"}
        className="mono"
        placeholder={
          isRegistry ? "https://registry.example/uddi/inquiry" : "https://host.example/Orders?wsdl"
        }
        value={address}
        onChange={setAddress}
      />
      {isRegistry && (
        <TextField
          label="Business"
          placeholder="Optional"
          help="Its name in the registry. Without one, every business's contracts are fetched."
          value={business}
          onChange={setBusiness}
        />
      )}
      <Capped items={refused} show={(one, index) => <Refusal key={index} failure={one} />} />
    </Dialog>
  );
}
