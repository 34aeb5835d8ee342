import { EditableList } from "../../kit/Editable";
import { report } from "../../kit/toast";

interface IssuerListProps {
  noun: string;
  addresses: string[];
  save: (addresses: string[]) => Promise<unknown>;
}

/** A record's list of issuers, edited in place. */
export function IssuerList({ noun, addresses, save }: IssuerListProps) {
  return (
    <EditableList
      mono
      noun={noun}
      items={addresses}
      add={(address) => save([...addresses, address])}
      change={(old, address) => save(addresses.map((other) => (other === old ? address : other)))}
      remove={(gone) => report(() => save(addresses.filter((other) => other !== gone)))}
    />
  );
}
