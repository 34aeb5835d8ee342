import type { Listing } from "../../backend";
import { Capped } from "../../kit/Capped";
import { Check, Field } from "../../kit/inputs";

type Leaking = Pick<Listing, "service" | "leaks">;

export function leakNames(listings: Leaking[]): string[] {
  return [...new Set(listings.flatMap(({ leaks }) => leaks.map(({ name }) => name)))];
}

interface LeakChecksProps {
  listings: Leaking[];
  accepted: string[];
  onChange: (accepted: string[]) => void;
}

/** Lets the user accept each leak by name, before the versions leave the workspace. */
export function LeakChecks({ listings, accepted, onChange }: LeakChecksProps) {
  const names = leakNames(listings);
  if (names.length === 0) return null;
  const placesOf = (name: string) =>
    listings.flatMap(({ service, leaks }) =>
      leaks
        .filter((leak) => leak.name === name)
        .map(({ file, line }) => `${service}, ${file}:${line}`),
    );
  return (
    <Field
      label="Leaks"
      help="These are a domain's own. Remove each from the original, or tick it to let it leave."
    >
      <Capped
        items={names}
        show={(name) => (
          <div className="leak" key={name}>
            <Check
              checked={accepted.includes(name)}
              onChange={(on) =>
                onChange(on ? [...accepted, name] : accepted.filter((it) => it !== name))
              }
            >
              <code>{name}</code>
            </Check>
            <Capped
              items={placesOf(name)}
              show={(place, index) => (
                <p className="help" key={index}>
                  {place}
                </p>
              )}
            />
          </div>
        )}
      />
    </Field>
  );
}
