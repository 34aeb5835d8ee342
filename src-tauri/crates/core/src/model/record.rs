//! Any one record, whatever its kind.

use super::border::Border;
use serde::{Deserialize, Serialize};

use super::certificate::Certificate;
use super::claim::Condition;
use super::finding::{Acceptance, FindingCode};
use super::proposal::{Amendment, Proposal};
use super::publication::Offer;
use super::records::{
    Agreement, Attribute, Authorization, Caller, Comment, Conflict, Departure, Domain, Expectation,
    Loan, Row, Settings, User,
};
use super::service::Service;

/// One kind of record, for [`Federation::get`](super::Federation::get) and its like.
pub trait RecordKind: Into<Record> + Clone + 'static {
    /// What users call it, such as `saved test`.
    const NOUN: &'static str;

    /// The record, if it is of this kind.
    fn of(record: &Record) -> Option<&Self>;
}

macro_rules! kinds {
    ($($kind:ident = $noun:literal),+ $(,)?) => {
        /// Any one record of a federation, whatever its kind.
        #[derive(Debug, Clone, PartialEq, Eq, Serialize, Deserialize)]
        #[cfg_attr(feature = "typescript", derive(ts_rs::TS), ts(rename = "AnyRecord"))]
        #[non_exhaustive]
        #[serde(tag = "kind", rename_all = "lowercase")]
        pub enum Record {
            $(
                /// A record of the type that has this name.
                $kind($kind)
            ),+
        }

        impl Record {
            /// What users call this kind of record.
            pub fn noun(&self) -> &'static str {
                match self {
                    $(Self::$kind(_) => $noun),+
                }
            }
        }

        $(
            impl From<$kind> for Record {
                fn from(record: $kind) -> Self {
                    Self::$kind(record)
                }
            }

            impl RecordKind for $kind {
                const NOUN: &'static str = $noun;

                fn of(record: &Record) -> Option<&Self> {
                    if let Record::$kind(inner) = record { Some(inner) } else { None }
                }
            }
        )+
    };
}

kinds! {
    Settings = "federation",
    Domain = "domain",
    Attribute = "attribute",
    Row = "row",
    Conflict = "conflict",
    User = "user",
    Agreement = "agreement",
    Service = "service",
    Authorization = "authorize rule",
    Loan = "loan",
    Expectation = "saved test",
    Acceptance = "accepted finding",
    Comment = "comment",
    Certificate = "certificate",
    Proposal = "proposal",
    Offer = "publication",
    Border = "border summary",
    Departure = "departure",
}

impl Record {
    /// Whether it has a pattern or a template, or makes scopes count.
    pub(crate) fn uses_patterns(&self) -> bool {
        let has_one = |all: &[Condition]| all.iter().any(|it| it.test.pattern().is_some());
        let in_row = |row: &Row| row.value.is_some() || has_one(&row.when);
        match self {
            Self::Attribute(own) => own.scoped,
            Self::Row(row) => in_row(row),
            Self::Service(own) => own.permit.iter().any(|rule| has_one(&rule.when)),
            Self::Authorization(rule) => has_one(&rule.when),
            Self::Acceptance(own) => own.covers.as_ref().is_some_and(|scope| {
                scope.rows.iter().any(in_row) || scope.holders.iter().any(|all| has_one(all))
            }),
            _ => false,
        }
    }

    /// Whether it says something that a reader of workspace format 4 would pass over or not know:
    /// a later field that is off its default, or a later keyword.
    pub(crate) fn needs_format_5(&self) -> bool {
        match self {
            _ if self.uses_patterns() => true,
            Self::Departure(_) => true,
            Self::Attribute(own) => !own.deprecated.is_empty() || own.purpose.is_some(),
            Self::Acceptance(accepted) => {
                accepted.covers.is_some() || !accepted.code.is_in_format_4()
            }
            Self::Domain(domain) => domain.kept_here || !domain.scopes.is_empty(),
            Self::Border(_) => true,
            Self::Expectation(test) => matches!(test.caller, Caller::Federated { .. }),
            Self::Certificate(own) => own.until.is_some() || !own.is_strict(),
            Self::Proposal(own) => {
                !own.subject.kind.is_in_format_1()
                    || own.items.iter().any(|item| {
                        !item.superseded.is_empty()
                            || item
                                .counters
                                .iter()
                                .chain([&item.change])
                                .any(Amendment::has_later_forms)
                    })
            }
            Self::Service(own) => {
                own.state_rules || !own.partners_have.is_empty() || !own.public_addresses.is_empty()
            }
            _ => false,
        }
    }
}

impl FindingCode {
    fn is_in_format_4(self) -> bool {
        use FindingCode::*;
        [
            Incomplete,
            Escalation,
            DutyConflict,
            Unmapped,
            Expectation,
            IndirectDenial,
            Unreachable,
            CallCycle,
            DelegationCycle,
            Unseen,
            DeadRow,
            NearMiss,
        ]
        .contains(&self)
    }
}
