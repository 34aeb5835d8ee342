import { useState } from "react";
import { Dialog } from "../kit/Dialog";
import { TextField } from "../kit/inputs";
import { update } from "../workspace/edits";
import { useFederation } from "../workspace/store";

export function SettingsDialog() {
  // Kept as it was on opening, so that the core can tell if someone else changed it meanwhile.
  const [before] = useState(useFederation().settings);
  const [settings, setSettings] = useState(before);
  const bind = (key: "name" | "token_service" | "metadata" | "dialect") => ({
    value: settings[key] ?? "",
    onChange: (text: string) => setSettings({ ...settings, [key]: text }),
  });
  return (
    <Dialog
      title="Federation settings"
      wide
      action={{ label: "Apply", run: () => update(before, settings) }}
    >
      <TextField label="Name" {...bind("name")} />
      <TextField
        label="Token service"
        className="mono"
        help="The issuer that promoted contracts name."
        {...bind("token_service")}
      />
      <TextField
        label="Metadata address"
        className="mono"
        placeholder="Optional"
        help="Where callers find that token service's metadata."
        {...bind("metadata")}
      />
      <TextField
        label="Claims dialect"
        className="mono"
        help="The dialect in which promoted contracts ask for claims."
        {...bind("dialect")}
      />
    </Dialog>
  );
}
