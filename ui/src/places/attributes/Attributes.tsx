import { AttributeList } from "../../shared/attributes/AttributeList";

export function Attributes() {
  return <AttributeList owner={null} heading={<h1>Federated attributes</h1>} />;
}
