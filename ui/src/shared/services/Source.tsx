import "./services.css";

/** Where a contract was found. Many files share a name, so the folder that holds it stays too. */
export function Source({ text }: { text: string }) {
  const steps = text.split("/");
  const tail = steps.splice(-2).join("/");
  return (
    <span className="contract-source" title={text}>
      {steps.length > 0 && <span className="clip source-head">{steps.join("/")}</span>}
      <span className="clip source-tail">
        {steps.length > 0 && "/"}
        {tail}
      </span>
    </span>
  );
}
