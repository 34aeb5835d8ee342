import { useQuery } from "@tanstack/react-query";
import { asFailure, ask } from "../../backend";
import { Refusal } from "../../kit/notices";

interface VocabulariesProps {
  type: "radio" | "checkbox";
  chosen: ReadonlySet<string>;
  onToggle: (name: string) => void;
}

/** The standard attributes that come with Entente. */
export function Vocabularies({ type, chosen, onToggle }: VocabulariesProps) {
  const { data, error } = useQuery({
    queryKey: ["vocabularies"],
    queryFn: () => ask("vocabularies", null),
  });
  if (error) return <Refusal failure={asFailure(error)} />;
  return data?.map(({ name, title, summary }) => (
    <label className="check vocabulary" key={name}>
      <input
        type={type}
        name="vocabulary"
        checked={chosen.has(name)}
        onChange={() => onToggle(name)}
      />
      <span className="grow">
        <strong>{title}</strong>
        <span className="help">{summary}</span>
      </span>
    </label>
  ));
}
