//! A promotion's diagnostics, each said once however many places it has.

use rustc_hash::FxHashMap;
use serde::Serialize;

use crate::base::Place;
use crate::contract::{Diagnostic, DiagnosticCode, Remedy, short_name};

/// What a contract says in one or more places that needs the same answer.
#[derive(Debug, Clone, PartialEq, Eq, Serialize)]
#[cfg_attr(feature = "typescript", derive(ts_rs::TS))]
#[non_exhaustive]
pub struct Remark {
    /// At the first of the places.
    pub diagnostic: Diagnostic,
    /// All of them, in order.
    pub places: Vec<Place>,
}

/// Joins the diagnostics that differ only in their place, and keeps their order.
pub fn remarks(diagnostics: &[Diagnostic]) -> Vec<Remark> {
    let (mut remarks, mut known) = (Vec::new(), FxHashMap::default());
    for one in diagnostics {
        let at = *known.entry((one.code, &one.message, &one.remedy)).or_insert_with(|| {
            remarks.push(Remark { diagnostic: one.clone(), places: Vec::new() });
            remarks.len() - 1
        });
        let places = &mut remarks[at].places;
        places.extend(one.place.clone().filter(|place| places.last() != Some(place)));
    }
    remarks
}

impl Diagnostic {
    /// What would answer it, in a few words that are the same for every service that needs it;
    /// `None` if it neither blocks nor has a way out here.
    pub(crate) fn need(&self) -> Option<String> {
        Some(match (&self.remedy, self.code) {
            (Some(Remedy::ChooseIssuer { issuer }), _) => {
                format!("an answer on the issuer `{issuer}`")
            }
            (Some(Remedy::MapClaim { uri, value }), _) => {
                let value = value.as_ref().map(|it| format!("={it}")).unwrap_or_default();
                format!("a mapping for the claim `{}{value}`", short_name(uri))
            }
            (Some(Remedy::PartnersHave { credential }), _) => {
                format!("an answer on whether partners have {}", credential.noun())
            }
            (Some(Remedy::PublicAddress { inner }), _) => format!("a public address for `{inner}`"),
            (Some(Remedy::AlsoRequest { .. }), _) => {
                "a contract that asks for what the rules need".into()
            }
            (Some(Remedy::ChangeUri { .. }), _) => "a valid URI for a federated attribute".into(),
            (Some(Remedy::SupplyFile { location }), _) => format!("the missing file `{location}`"),
            (None, code) if code.is_of_missing_file() => "a missing file".into(),
            (None, DiagnosticCode::ForeignIssuer | DiagnosticCode::UnmappedClaim) => {
                "a new promotion by its domain".into()
            }
            (None, DiagnosticCode::TooComplex) => "a simpler policy or mapping".into(),
            (None, _) if self.blocks() => "a corrected contract".into(),
            (None, _) => return None,
        })
    }
}
