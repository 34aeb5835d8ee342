import type { ExportFormat } from "../../../backend";

interface Format {
  label: string;
  /** What it is for, in a few words. */
  purpose: string;
  /** How to put it to use. docs/exports.md has the whole. */
  use: string;
  /** What it was tested against, and what not. */
  tested?: string;
  isMapping?: boolean;
}

export const FORMATS: Record<ExportFormat, Format> = {
  xacml: {
    label: "XACML 3.0",
    purpose: "Policies for a decision point",
    use: "Load policy.xml as the root policy of the domain's decision point. If partners entrust services to the domain, authorize.xml says whom it sends to them.",
    tested: "the OASIS schema and an evaluator of our own, not a real decision point.",
  },
  xslt: {
    label: "XSLT",
    purpose: "Policies in a partner's words",
    use: "Each stylesheet restates the domain's XACML policies in the attributes of one partner: xsltproc from-PARTNER.xsl policy.xml.",
    tested: "xsltproc.",
  },
  cxf: {
    label: "Apache CXF",
    purpose: "Mappings as JEXL scripts",
    use: "Put the scripts on the token service's class path, and set its relationships to the bean in relationships.xml.",
    tested: "JEXL 2 and 3, not a running CXF.",
    isMapping: true,
  },
  adfs: {
    label: "AD FS",
    purpose: "Mappings as claim rules",
    use: "Set inbound and partners' rules on their claims provider trusts, and outbound rules on the federation's relying party trust.",
    tested: "an interpreter of our own, not a running AD FS.",
    isMapping: true,
  },
  keycloak: {
    label: "Keycloak",
    purpose: "Mappings as mappers",
    use: "Each file holds the roles and mappers for one SAML identity provider. Create the provider under the alias that they name, then add them to the realm.",
    tested: "an interpreter of our own, not a running Keycloak.",
    isMapping: true,
  },
  datalog: {
    label: "Datalog",
    purpose: "The matrix, for clingo",
    use: "Run clingo federation.lp to derive who is permitted what. Add a user as facts, and run it again. It has every domain's rules, and the chosen domain's users.",
    tested: "clingo.",
  },
  report: {
    label: "Report",
    purpose: "A printable page to sign",
    use: "Open the saved page in a browser, and print it or keep it as a PDF.",
  },
};
