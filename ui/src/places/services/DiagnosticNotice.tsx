import type { Diagnostic } from "../../backend";
import { Link } from "../../kit/Button";
import { Notice, Prose, placeText } from "../../kit/notices";
import type { Stored } from "../../workspace/federation";
import { ReplaceContractButton } from "./Details";
import { RemedyButtons } from "./RemedyButtons";

interface Props {
  service: Stored<"service">;
  diagnostic: Diagnostic;
}

/** Besides blocks with no remedy of their own, these need a corrected contract or its missing file. */
const IN_THE_ORIGINAL: Diagnostic["code"][] = ["missing-import", "password"];

/** A block or a warning, with the means to fix it on the spot. */
export function DiagnosticNotice({ service, diagnostic, onShow }: Props & { onShow: () => void }) {
  const { severity, code, message, hint, place, remedy } = diagnostic;
  const isReplaceable =
    !(remedy || service.imported) && (severity === "error" || IN_THE_ORIGINAL.includes(code));
  return (
    <Notice severity={severity}>
      <div className="row diagnostic">
        <div className="grow">
          <Prose text={message} />
          <span className="muted">{hint && <Prose text={hint} />}</span>
        </div>
        {place && (
          <Link className="clip" title={placeText(place)} onClick={onShow}>
            {place.line === null ? "Show" : `Line ${place.line}`}
          </Link>
        )}
        {remedy && <RemedyButtons service={service} remedy={remedy} />}
        {isReplaceable && <ReplaceContractButton service={service} />}
      </div>
    </Notice>
  );
}
