//! Planning users: a token's, and what is added or replaced for those from any source.

use rustc_hash::{FxHashMap, FxHashSet};

use super::builder::{PlanBuilder, THERE_ALREADY};
use super::request::PlanEffect;
use crate::base::Result;
use crate::base::limits::NAME_CHARACTERS;
use crate::base::text::{count, dedupe, listing, visible_listing};
use crate::formats::import::ImportPart;
use crate::model::{Attribute, Claim, Domain, Id, Source, User};

const LISTED: usize = 8;

pub(super) struct Person {
    pub name: String,
    pub holds: Vec<Claim>,
    pub line: Option<u32>,
}

impl PlanBuilder {
    /// A real token proves that its attributes and values exist, so they are declared too.
    pub(super) fn take_token(&mut self, part: &ImportPart, name: Option<&str>) -> Result<()> {
        let own = self.fed.require::<Domain>(self.domain()?)?;
        let is_other =
            |it: &&String| !own.token_services.is_empty() && !own.token_services.contains(it);
        if let Some(issuer) = part.issuer.as_ref().filter(is_other) {
            self.notes.push(format!(
                "The token's issuer, {issuer}, is no token service of {}.",
                own.name
            ));
        }
        self.declare = true;
        let mut ids = FxHashMap::default();
        for declared in &part.attributes {
            ids.insert(&declared.uri, self.take_declared(declared)?);
        }
        let mut holds = Vec::new();
        for (uri, value) in &part.claims {
            let Some(&attribute) = ids.get(uri) else { continue };
            let known = self.fed.require::<Attribute>(attribute)?;
            if known.source == Source::User {
                self.note_list(attribute, value);
                holds.push(Claim { attribute, value: self.value(attribute, value)? });
            } else {
                let claim = format!("{}={value}", known.name);
                self.skip("claim", &claim, "is not one that users hold here");
            }
        }
        let subject = part.id.replace(|c: char| c == '/' || c.is_control(), "-");
        let subject: String = subject.chars().take(NAME_CHARACTERS).collect();
        let names = [name.unwrap_or_default().trim(), subject.trim(), "user"];
        let name = names.into_iter().find(|name| !name.is_empty()).unwrap_or_default().to_owned();
        // Of an attribute that an incomplete token lacks, nothing is known.
        let stated = part.is_incomplete.then(|| ids.into_values().collect());
        self.take_people(vec![Person { name, holds, line: None }], stated.as_ref())
    }

    /// Lists the accounts that cannot sign in, each with the reason.
    pub(super) fn skip_disabled(&mut self, disabled: &[(&str, String)]) -> Result<()> {
        let known = self.known_users()?;
        for (name, why) in disabled {
            self.skip("user", name, format!("is disabled ({why})"));
        }
        if !disabled.is_empty() {
            self.notes.push(format!("Skipped: {}.", count(disabled.len(), "disabled account")));
        }
        let here = disabled.iter().map(|(name, _)| name).filter(|it| known.contains_key(**it));
        let here = listing(here, LISTED);
        if !here.is_empty() {
            self.notes.push(format!(
                "Disabled there, and still a user here: {here}. An import removes nobody."
            ));
        }
        Ok(())
    }

    fn known_users(&self) -> Result<FxHashMap<String, Id>> {
        let domain = self.domain()?;
        let known = self.fed.all::<User>().filter(|(_, user)| user.domain == domain);
        Ok(known.map(|(id, user)| (user.name.clone(), id)).collect())
    }

    /// A known user's claims are replaced: all of them, or those of the `stated` attributes.
    pub(super) fn take_people(
        &mut self,
        people: Vec<Person>,
        stated: Option<&FxHashSet<Id>>,
    ) -> Result<()> {
        let (domain, known) = (self.domain()?, self.known_users()?);
        for Person { name, mut holds, line } in people {
            dedupe(&mut holds);
            let Some(&id) = known.get(&name) else {
                let detail = self.listed("holds", &holds, &[]).unwrap_or("holds nothing".into());
                self.report(PlanEffect::Add, "user", &name, detail);
                self.add(User { domain, name, holds }, line);
                continue;
            };
            let old = &self.fed.require::<User>(id)?.holds;
            let is_kept = |claim: &&Claim| stated.is_some_and(|it| !it.contains(&claim.attribute));
            holds.extend(old.iter().filter(is_kept).cloned());
            let changes = [self.listed("gains", &holds, old), self.listed("loses", old, &holds)];
            let changes: Vec<String> = changes.into_iter().flatten().collect();
            if changes.is_empty() {
                self.skip("user", &name, THERE_ALREADY);
            } else {
                self.fed.change::<User>(id, |user| user.holds = holds)?;
                self.lines.extend(line.map(|line| (id, line)));
                self.report(PlanEffect::Change, "user", &name, changes.join("; "));
            }
        }
        Ok(())
    }

    /// `verb` and the claims that are not among `others`, if there are any.
    fn listed(&self, verb: &str, claims: &[Claim], others: &[Claim]) -> Option<String> {
        let own = claims.iter().filter(|claim| !others.contains(claim));
        let text = visible_listing(own.map(|claim| self.fed.claim_text(claim)), LISTED);
        (!text.is_empty()).then(|| format!("{verb} {text}"))
    }
}
