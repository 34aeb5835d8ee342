//! Enumerations that files spell as one word.

use super::*;
use crate::contract::CredentialKind;

pub trait Keyword: Copy + PartialEq + 'static {
    const WORDS: &'static [(Self, &'static str)];

    fn word(self) -> &'static str {
        Self::WORDS.iter().find(|(value, _)| *value == self).map_or("", |(_, word)| word)
    }

    fn from_word(word: &str) -> Option<Self> {
        Self::WORDS.iter().find(|(_, known)| *known == word).map(|(value, _)| *value)
    }

    /// Like [`from_word`](Self::from_word), with an error that says `what` was being read.
    fn parse(what: &str, word: &str) -> crate::Result<Self> {
        let known = Self::WORDS.iter().map(|&(_, known)| known);
        Self::from_word(word).ok_or_else(|| crate::Error::unknown(what, word, known))
    }
}

macro_rules! keywords {
    ($($kind:ident { $($variant:ident = $word:literal),+ })+) => {$(
        impl Keyword for $kind {
            const WORDS: &'static [(Self, &'static str)] = &[$((Self::$variant, $word)),+];
        }
    )+};
}

keywords! {
    ValueType { Text = "text", Integer = "integer" }
    Source { User = "user", Derived = "derived", Request = "request" }
    CallAs { Requester = "requester", Itself = "self" }
    Purpose { Tokens = "tokens", Proposals = "proposals", Bundles = "bundles" }
    SubjectKind { Attributes = "attributes", Outbound = "outbound", Agreement = "agreement", Contracts = "contracts" }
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
        Incomplete = "incomplete", Unseen = "unseen",
        Blocked = "blocked", Closed = "closed", Open = "open", Undecided = "undecided",
        Ended = "ended", Ending = "ending", PointlessCondition = "pointless-condition"
    }
}
