import { useState } from "react";
import type { Day, Terms } from "../../backend";
import { Button } from "../../kit/Button";
import { toggled } from "../../kit/collections";
import { Field, TextField } from "../../kit/inputs";
import { dayOf, wholeNumberOf } from "./parse";

const DAYS: Day[] = ["mon", "tue", "wed", "thu", "fri", "sat", "sun"];

/** The fields for an agreement's terms. `read` throws a refusal for what cannot be read. */
export function useTermsForm(old: Terms | undefined) {
  const [days, setDays] = useState(new Set(old?.days ?? DAYS));
  const [typed, setTyped] = useState({
    until: old?.until ?? "",
    hours: old?.hours ?? "",
    zone: old?.zone ?? "",
    calls: String(old?.calls_per_day ?? ""),
  });
  const text = (key: keyof typeof typed, label: string, placeholder: string) => (
    <TextField
      label={label}
      placeholder={placeholder}
      value={typed[key]}
      onChange={(value) => setTyped({ ...typed, [key]: value })}
    />
  );

  function read(): Terms {
    return {
      until: typed.until.trim() ? dayOf(typed.until) : null,
      days: days.size === DAYS.length ? null : DAYS.filter((day) => days.has(day)),
      hours: typed.hours.trim() || null,
      zone: typed.zone.trim() || null,
      calls_per_day: typed.calls.trim() ? wholeNumberOf(typed.calls) : null,
    };
  }

  const fields = (
    <>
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
    </>
  );
  return { fields, read };
}
