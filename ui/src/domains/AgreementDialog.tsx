import { useState } from "react";
import type { Day, Id, Terms } from "../backend";
import { Button } from "../kit/Button";
import { Capped } from "../kit/Capped";
import { toggled } from "../kit/collections";
import { Dialog } from "../kit/Dialog";
import { Check, Field, TextField } from "../kit/inputs";
import { DomainPicker } from "../workspace/DomainPicker";
import { save } from "../workspace/edits";
import type { Stored } from "../workspace/federation";
import { useFederation } from "../workspace/store";
import { dayOf, wholeNumberOf } from "./typed";

const DAYS: Day[] = ["mon", "tue", "wed", "thu", "fri", "sat", "sun"];

interface Props {
  domain: Id;
  /** The domains that it may be from. */
  partners: [Id, ...Id[]];
  old?: Stored<"agreement">;
}

export function AgreementDialog({ domain, partners, old }: Props) {
  const federation = useFederation();
  const [from, setFrom] = useState(partners[0]);
  const [entrusts, setEntrusts] = useState(new Set(old?.entrusts));
  const [days, setDays] = useState(new Set(old?.terms.days ?? DAYS));
  const [typed, setTyped] = useState({
    until: old?.terms.until ?? "",
    hours: old?.terms.hours ?? "",
    zone: old?.terms.zone ?? "",
    calls: String(old?.terms.calls_per_day ?? ""),
  });
  const services = federation.inDomain("service", domain);
  const text = (key: keyof typeof typed, label: string, placeholder: string) => (
    <TextField
      label={label}
      placeholder={placeholder}
      value={typed[key]}
      onChange={(value) => setTyped({ ...typed, [key]: value })}
    />
  );

  function run() {
    const terms: Terms = {
      until: typed.until.trim() ? dayOf(typed.until) : null,
      days: days.size === DAYS.length ? null : DAYS.filter((day) => days.has(day)),
      hours: typed.hours.trim() || null,
      zone: typed.zone.trim() || null,
      calls_per_day: typed.calls.trim() ? wholeNumberOf(typed.calls) : null,
    };
    return save(old, { kind: "agreement", domain, from, entrusts: [...entrusts], terms });
  }

  return (
    <Dialog
      title={old ? `Agreement from ${federation.nameOf(from)}` : "New agreement"}
      text={`What ${federation.nameOf(domain)} accepts directly from one partner. Every term is optional.`}
      action={{ label: old ? "Change agreement" : "Add agreement", run }}
    >
      {!old && (
        <Field label="From">
          <div className="row">
            <DomainPicker label="From" among={partners} value={from} onChange={setFrom} />
          </div>
        </Field>
      )}
      {services.length > 0 && (
        <Field
          label="Entrusted services"
          help="The partner decides who may use these. Their own permit rules are not asked."
        >
          <Capped
            items={services}
            show={({ id, name }) => (
              <Check
                key={id}
                checked={entrusts.has(id)}
                onChange={() => setEntrusts(toggled(entrusts, id))}
              >
                {name}
              </Check>
            )}
          />
        </Field>
      )}
      <Field label="Days">
        <div className="row">
          {DAYS.map((day) => (
            <Button
              key={day}
              className="day"
              aria-pressed={days.has(day)}
              onClick={() => setDays(toggled(days, day))}
            >
              {day}
            </Button>
          ))}
        </div>
      </Field>
      <div className="row fields">
        {text("hours", "Hours", "All day, or 08:00-18:00")}
        {text("zone", "Time zone", "UTC, or Europe/Berlin")}
      </div>
      <div className="row fields">
        {text("until", "Last day", "None, or 2027-12-31")}
        {text("calls", "Calls a day", "No limit")}
      </div>
    </Dialog>
  );
}
