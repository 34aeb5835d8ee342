import { EditableList } from "../../kit/Editable";
import { report } from "../../kit/toast";

interface AddressListProps {
  noun: string;
  addresses: string[];
  save: (addresses: string[]) => Promise<unknown>;
}

/** A record's list of issuers, edited in place. */
export function AddressList({ noun, addresses, save }: AddressListProps) {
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
