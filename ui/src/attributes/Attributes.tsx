import { AttributeList } from "./AttributeList";

export function Attributes() {
  return <AttributeList owner={null} heading={<h1>Federated attributes</h1>} />;
}
