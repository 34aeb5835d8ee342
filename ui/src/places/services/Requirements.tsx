import { useState } from "react";
import type { OperationPreview } from "../../backend";
import { Link } from "../../kit/Button";
import { Prose } from "../../kit/notices";

const NAMES_SHOWN = 3;

/** What callers need, before and after, for each group of operations that need the same. */
export function Requirements({
  operations,
  isImported,
}: {
  operations: OperationPreview[];
  isImported: boolean;
}) {
  if (operations.length === 0) return null;
  return (
    <table className="demands">
      <thead>
        <tr>
          <th>To call</th>
          {!isImported && <th>Callers at home need</th>}
          <th>{isImported ? "Callers need" : "Partners will need"}</th>
        </tr>
      </thead>
      <tbody>
        {operations.map(({ names, before, after }) => (
          <tr key={names.join(" ")}>
            <th scope="row">
              <Names names={names} />
            </th>
            {!isImported && (
              <td className="muted">
                <Prose text={before} />
              </td>
            )}
            <td>
              <Prose text={isImported ? before : after} />
            </td>
          </tr>
        ))}
      </tbody>
    </table>
  );
}

function Names({ names }: { names: string[] }) {
  const [all, setAll] = useState(false);
  if (all || names.length <= NAMES_SHOWN) return names.join(", ") || "Any operation";
  return (
    <>
      {names[0]} <Link onClick={() => setAll(true)}>and {names.length - 1} more</Link>
    </>
  );
}
