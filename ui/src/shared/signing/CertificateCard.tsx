import type { ReactNode } from "react";
import type { CertificateFacts } from "../../backend";
import { CopyButton } from "../../kit/Uri";
import "./signing.css";

/** What two people read to each other over the telephone. */
export function CertificateCard(props: { facts: CertificateFacts; children?: ReactNode }) {
  const { subject, fingerprint, expires } = props.facts;
  const groups = fingerprint.match(/\w\w(:\w\w){0,3}/g) ?? [];
  return (
    <div className="card certificate">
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
