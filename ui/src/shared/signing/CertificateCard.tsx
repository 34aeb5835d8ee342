import { ShieldCheck } from "lucide-react";
import type { ReactNode } from "react";
import type { CertificateFacts } from "../../backend";
import { Check } from "../../kit/inputs";
import { Badge, Notice } from "../../kit/notices";
import { CopyButton } from "../../kit/Uri";
import "./signing.css";

/** What two people read to each other over the telephone. */
export function CertificateCard(props: { facts: CertificateFacts; children?: ReactNode }) {
  const { subject, fingerprint, expires } = props.facts;
  const groups = fingerprint.match(/\w\w(:\w\w){0,3}/g) ?? [];
  return (
    <div className="card stack certificate">
      <div className="row">
        <strong className="clip" title={subject}>
          {subject}
        </strong>
        <span className="clip grow faint">valid until {expires.slice(0, 10)}</span>
        {props.children}
      </div>
      <div className="row">
        <code className="fingerprint grow" title="SHA-256 fingerprint">
          {groups.map((group, index) => (
            <span key={index}>{group}</span>
          ))}
        </code>
        <CopyButton text={fingerprint} />
      </div>
    </div>
  );
}

interface SignerProps {
  name: string;
  facts: CertificateFacts;
  isFirst: boolean;
  isConfirmed: boolean;
  onConfirm: (isConfirmed: boolean) => void;
  /** The warning at a first contact. */
  children: ReactNode;
}

/** Who signed a file: someone on record, or someone whose fingerprint must be confirmed. */
export function Signer({ name, facts, isFirst, isConfirmed, onConfirm, children }: SignerProps) {
  return (
    <>
      <CertificateCard facts={facts}>
        {!isFirst && (
          <Badge tone="good" icon={ShieldCheck}>
            On record
          </Badge>
        )}
      </CertificateCard>
      {isFirst && (
        <Notice severity="warning">
          {children}
          <Check checked={isConfirmed} onChange={onConfirm}>
            <strong>{name} confirmed this fingerprint</strong>
          </Check>
        </Notice>
      )}
    </>
  );
}
