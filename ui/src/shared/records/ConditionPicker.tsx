import { Plus } from "lucide-react";
import type { ReactNode } from "react";
import { ask, type Claim, type Condition, type Id, type Shape, type Source } from "../../backend";
import { Button } from "../../kit/Button";
import { type Choice, Picker } from "../../kit/Picker";
import { report } from "../../kit/toast";
import { useFederation } from "../../workspace/store";
import { asCondition, claimsOf, OPERATOR, termKey } from "../../workspace/terms";
import { Chip } from "./chips";

interface Vocabulary {
  /** The domain whose attributes are offered; `null` for the federation. */
  owner: Id | null;
  shape: Shape | "attribute";
  sources?: Source[];
}

interface ConditionPickerProps extends Vocabulary {
  onPick: (condition: Condition) => unknown;
  children: ReactNode;
}

const MOST_GUESSES = 8;

/** Offers attributes and their values. What is typed instead goes to the core to be read. */
export function ConditionPicker(props: ConditionPickerProps) {
  const { owner, shape, sources = ["user", "derived"], onPick } = props;
  const federation = useFederation();
  const attributes = federation
    .attributesOf(owner)
    .filter(({ source }) => sources.includes(source));

  const choices = () =>
    attributes.flatMap(({ id }) =>
      [
        ...(shape === "claim" ? [] : [null]),
        ...(shape === "attribute" ? [] : federation.valuesOf(id)),
      ].map((value): Choice => {
        const term = { attribute: id, value };
        return {
          key: termKey(term),
          label: federation.termText(term),
          detail: value === null ? "every value" : undefined,
          choose: () => report(() => onPick(asCondition(term))),
        };
      }),
    );

  function fromText(typed: string): Choice[] {
    if (shape === "attribute") return [];
    const guesses = attributes
      .filter(({ values, type }) => !values && (type === "text" || /^-?\d+$/.test(typed)))
      .flatMap(({ name, type }) => {
        const others = type === "integer" ? [">=", "<="] : typed.includes("*") ? [" like "] : [];
        const operators = shape === "condition" ? ["=", ...others] : ["="];
        return operators.map((operator) => `${name}${operator}${typed}`);
      });
    const texts = OPERATOR.test(typed) ? [typed] : guesses.slice(0, MOST_GUESSES);
    return texts.map((text) => ({
      key: `typed ${text}`,
      label: text,
      detail: "as typed",
      isGuess: text !== typed,
      choose: () => report(async () => onPick(await ask("parse", { owner, shape, text }))),
    }));
  }

  const example = shape === "condition" ? "name=value, name>=5 or name like a*" : "name=value";
  return (
    <Picker
      placeholder={shape === "attribute" ? "Search" : `Search, or type ${example}`}
      choices={choices}
      fromText={fromText}
    >
      {props.children}
    </Picker>
  );
}

interface ConditionListProps extends Omit<Vocabulary, "shape"> {
  shape?: Vocabulary["shape"];
  conditions: Condition[];
  onChange: (conditions: Condition[]) => unknown;
}

export function ConditionList({
  shape = "condition",
  conditions,
  onChange,
  ...vocabulary
}: ConditionListProps) {
  const key = (condition: Condition) => JSON.stringify(condition);
  const without = (gone: Condition) => conditions.filter((other) => key(other) !== key(gone));
  return (
    <div className="row wrap">
      {conditions.map((condition) => (
        <Chip
          key={key(condition)}
          condition={condition}
          onRemove={() => report(() => onChange(without(condition)))}
        />
      ))}
      <ConditionPicker
        {...vocabulary}
        shape={shape}
        onPick={(picked) => onChange([...without(picked), picked])}
      >
        <Button look="quiet" icon={Plus}>
          {shape === "attribute" ? "Add an attribute" : `Add a ${shape}`}
        </Button>
      </ConditionPicker>
    </div>
  );
}

interface ClaimListProps extends Omit<Vocabulary, "shape"> {
  claims: Claim[];
  onChange: (claims: Claim[]) => unknown;
}

export function ClaimList({ claims, onChange, ...vocabulary }: ClaimListProps) {
  return (
    <ConditionList
      {...vocabulary}
      shape="claim"
      conditions={claims.map(asCondition)}
      onChange={(conditions) => onChange(claimsOf(conditions))}
    />
  );
}
