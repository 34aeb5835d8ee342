//! Who can reach an action, in a few sentences.

use std::fmt;

use serde::Serialize;

use crate::base::text::{count, listing};
use crate::model::Id;

/// Whether anyone of a domain can reach an action. Of two reasons, the earlier counts.
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Serialize)]
#[cfg_attr(feature = "typescript", derive(ts_rs::TS), ts(rename = "AudienceStanding"))]
#[non_exhaustive]
#[serde(rename_all = "lowercase")]
pub enum Standing {
    /// Some possible holder, or a listed user, is permitted.
    Reaches,
    /// It rests on tables, rules or credentials that are not known here, or a limit was hit.
    Unknown,
    /// Nobody is permitted, whatever they hold.
    Nobody,
}

impl Standing {
    pub(super) fn of_users(permitted: &[Id], unknown: &[Id]) -> Self {
        match (permitted, unknown) {
            ([], []) => Self::Nobody,
            ([], _) => Self::Unknown,
            _ => Self::Reaches,
        }
    }
}

#[derive(Default)]
pub(super) struct AudienceSummary {
    pub domains: Vec<(String, Standing)>,
    /// `None` if every member's tables are here.
    pub any_member: Option<Standing>,
    pub listed_users: usize,
    pub permitted_users: usize,
    pub unknown_users: usize,
}

impl fmt::Display for AudienceSummary {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        const NAMED: usize = 5;
        let [reach, unknown, nobody] = [Standing::Reaches, Standing::Unknown, Standing::Nobody]
            .map(|wanted| {
                let own = self.domains.iter().filter(|(_, standing)| *standing == wanted);
                Vec::from_iter(own.map(|(name, _)| name))
            });
        let all = self.domains.len();
        let is_closed =
            unknown.is_empty() && self.any_member.is_none_or(|it| it == Standing::Nobody);
        match reach.len() {
            0 if is_closed => return f.write_str("Nobody can reach it."),
            0 => f.write_str("No domain is known to reach it.")?,
            1 if is_closed && all > 1 => write!(f, "Only callers of {} can reach it.", reach[0])?,
            1 => write!(f, "Callers of {} can reach it.", reach[0])?,
            2 if all == 2 => f.write_str("Callers of both domains can reach it.")?,
            some if some == all => write!(f, "Callers of all {all} domains can reach it.")?,
            some if some > NAMED && unknown.is_empty() && nobody.len() <= NAMED => write!(
                f,
                "Callers of {some} of {all} domains can reach it: all but {}.",
                listing(&nobody, NAMED)
            )?,
            some => write!(
                f,
                "Callers of {some} of {all} domains can reach it: {}.",
                listing(&reach, NAMED)
            )?,
        }
        if !unknown.is_empty() {
            write!(f, " For {} it is not known.", listing(&unknown, NAMED))?;
        }
        match self.any_member {
            Some(Standing::Reaches) => {
                f.write_str(" Any member that sends the claims below can.")?
            }
            Some(Standing::Unknown) => f.write_str(" For other members it is not known.")?,
            _ => {}
        }
        if self.listed_users > 0 {
            let (listed, permitted) =
                (count(self.listed_users, "listed user"), self.permitted_users);
            write!(
                f,
                " Of {listed}, {permitted} {} permitted",
                if permitted == 1 { "is" } else { "are" }
            )?;
            if self.unknown_users > 0 {
                write!(f, ", and for {} it is not known", self.unknown_users)?;
            }
            f.write_str(".")?;
        }
        Ok(())
    }
}
