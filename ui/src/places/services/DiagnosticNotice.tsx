import { useState } from "react";
import type { Diagnostic, Mend, Remark } from "../../backend";
import { Link } from "../../kit/Button";
import { Notice, Prose, placeText } from "../../kit/notices";
import { count } from "../../kit/text";
import type { Stored } from "../../workspace/federation";
import { triedText } from "./Mends";
import { RemedyButtons } from "./RemedyButtons";

interface Props {
  service: Stored<"service">;
  remark: Remark;
  /** The same need, over the services of its domain. */
  mend: Mend | undefined;
  onShow: (diagnostic: Diagnostic) => void;
}

/** A block or a warning, said once for all its places, with the means to fix it on the spot. */
export function DiagnosticNotice({ service, remark, mend, onShow }: Props) {
  const { diagnostic, places } = remark;
  const { severity, message, hint } = diagnostic;
  const [shown, setShown] = useState(-1);
  const others = mend?.services.filter((id) => id !== service.id) ?? [];
  const [first] = places;

  function showNext() {
    const next = (shown + 1) % places.length;
    setShown(next);
    onShow({ ...diagnostic, place: places[next] ?? null });
  }

  let where = first?.line ? `Line ${first.line}` : "Show";
  if (places.length > 1)
    where = shown < 0 ? count(places.length, "place") : `Place ${shown + 1} of ${places.length}`;
  return (
    <Notice severity={severity}>
      <div className="row diagnostic">
        <div className="grow">
          <Prose text={message} />
          <span className="muted">{hint && <Prose text={hint} />}</span>
          {mend && others.length > 0 && (
            <p className="muted">
              {count(others.length, "other service waits", "other services wait")} for the same.{" "}
              {triedText(mend)}
            </p>
          )}
        </div>
        {first && (
          <Link className="clip" title={places.map(placeText).join("\n")} onClick={showNext}>
            {where}
          </Link>
        )}
        <RemedyButtons
          diagnostic={diagnostic}
          domain={service.domain}
          services={[service.id]}
          others={others}
        />
      </div>
    </Notice>
  );
}
