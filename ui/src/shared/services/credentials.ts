import type { CredentialKind } from "../../backend";

export const CREDENTIALS: Record<CredentialKind, string> = {
  issued: "An issued token",
  password: "A password",
  certificate: "A client certificate",
  kerberos: "A Kerberos or Windows login",
  "api-key": "An API key",
  other: "A credential of another kind",
};
