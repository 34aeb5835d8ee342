import { useQuery } from "@tanstack/react-query";
import { ask } from "../../backend";

interface VocabulariesProps {
  type: "radio" | "checkbox";
  chosen: ReadonlySet<string>;
  onToggle: (name: string) => void;
}

/** The standard attributes that come with Entente. */
export function Vocabularies({ type, chosen, onToggle }: VocabulariesProps) {
  const { data } = useQuery({
    queryKey: ["vocabularies"],
    queryFn: () => ask("vocabularies", null),
  });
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
