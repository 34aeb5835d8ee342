//! Each domain's colour. It is no field of a record: it follows from the order in which domains
//! came and went, which a workspace's history keeps.

use std::collections::{BTreeMap, BTreeSet};

use super::federation::Federation;
use super::records::Domain;
use crate::base::Id;

/// Far enough apart to tell, and clear of the red of errors.
const HUES: [u16; 10] = [174, 28, 282, 208, 328, 96, 46, 250, 150, 305];

/// Gives each of the `present` domains that has no hue, oldest first, the one that the fewest of
/// them have. A domain that has gone keeps its own, for when it comes back.
pub(crate) fn give_hues(hues: &mut BTreeMap<Id, u16>, present: &BTreeSet<Id>) {
    let mut uses =
        HUES.map(|hue| (present.iter().filter(|id| hues.get(id) == Some(&hue)).count(), hue));
    for &id in present {
        if !hues.contains_key(&id)
            && let Some((count, hue)) = uses.iter_mut().min_by_key(|(count, _)| *count)
        {
            *count += 1;
            hues.insert(id, *hue);
        }
    }
}

impl Federation {
    /// The hue of each domain, in degrees.
    pub(crate) fn domain_hues(&self) -> BTreeMap<Id, u16> {
        let present = self.all::<Domain>().map(|(id, _)| id).collect();
        let mut hues = self.hues.clone();
        give_hues(&mut hues, &present);
        hues.retain(|id, _| present.contains(id));
        hues
    }
}
