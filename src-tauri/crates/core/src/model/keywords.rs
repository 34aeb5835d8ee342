//! The words by which files spell the model's enumerations.

use super::certificate::Purpose;
use super::finding::FindingCode;
use super::proposal::{Answer, ProposalState, Side, Stance, SubjectKind};
use super::records::{AttributePurpose, Outcome, Source, ValueType};
use super::service::{CallAs, ImportedFrom};
use super::terms::Day;
use crate::base::keywords;
use crate::contract::CredentialKind;

keywords! {
    ValueType { Text = "text", Integer = "integer" }
    Source { User = "user", Derived = "derived", Request = "request" }
    AttributePurpose { Identity = "identity" }
    CallAs { Requester = "requester", Itself = "self" }
    Purpose { Tokens = "tokens", Proposals = "proposals", Bundles = "bundles" }
    SubjectKind {
        Attributes = "attributes", Outbound = "outbound", Agreement = "agreement",
        Contracts = "contracts", Border = "border", TokenServices = "token-services",
        Rollover = "rollover"
    }
    Side { Domain = "domain", Host = "host" }
    Answer { Accept = "accept", Reject = "reject" }
    Stance { Offers = "offers", Asks = "asks", Accepts = "accepts", Rejects = "rejects" }
    ProposalState {
        Draft = "draft", Sent = "sent", Received = "received", InForce = "in-force",
        Rejected = "rejected", Abandoned = "abandoned"
    }
    Outcome { Permit = "permit", Deny = "deny", Unknown = "unknown" }
    CredentialKind {
        Issued = "issued", Password = "password", Certificate = "certificate",
        Kerberos = "kerberos", ApiKey = "api-key", Other = "other"
    }
    ImportedFrom { Bundle = "bundle", Proposal = "proposal" }
    Day { Mon = "mon", Tue = "tue", Wed = "wed", Thu = "thu", Fri = "fri", Sat = "sat", Sun = "sun" }
    FindingCode {
        Escalation = "escalation", DutyConflict = "duty-conflict", Unmapped = "unmapped",
        Expectation = "expectation", IndirectDenial = "indirect-denial",
        Unreachable = "unreachable", CallCycle = "call-cycle",
        DelegationCycle = "delegation-cycle", DeadRow = "dead-row", NearMiss = "near-miss",
        Incomplete = "incomplete", Unseen = "unseen", Withdrawn = "withdrawn",
        ForeignScope = "foreign-scope",
        Blocked = "blocked", Closed = "closed", Open = "open", Undecided = "undecided",
        Ended = "ended", Ending = "ending", PointlessCondition = "pointless-condition",
        NotAgreed = "not-agreed", StaleSummary = "stale-summary", Deprecated = "deprecated",
        CertificateEnding = "certificate-ending", CertificateEnded = "certificate-ended"
    }
}
