//! The changes that might keep a service from admitting callers whom its calls turn away.

use jiff::Timestamp;

use super::inquiry::Remedy;
use super::shifts::Drift;
use super::step::ChangeStep;
use crate::analysis::access::decide::DecisionRequest;
use crate::analysis::access::demand_cache::{Assume, Depth};
use crate::analysis::access::engine::Access;
use crate::analysis::access::network::PermitRule;
use crate::analysis::logic::{AllOf, Atom, Exchange, Formula, Set};
use crate::base::text::{dedupe, listing};
use crate::model::{Call, CallAs, Condition, Id, Permit, Service};

/// Rules that spell out a tree of calls can be read by nobody, and slow down every check.
const MOST_CONDITIONS_ADDED: usize = 8;
const MOST_COMBINATIONS: usize = 16;

/// A call that some of those who are admitted may not make.
struct Failing {
    /// Its place in the service's `calls`.
    index: usize,
    /// The actions that make it.
    made_by: Vec<usize>,
    /// Of the closed token in the service's domain.
    needs: AllOf,
}

struct Composite<'a> {
    access: &'a Access,
    id: Id,
    service: &'a Service,
    failing: Vec<Failing>,
}

impl Access {
    /// For the service's `actions` that have findings. The one that changes access least is first.
    pub(super) fn remedies_for_calls(&self, id: Id, actions: &[usize]) -> Vec<Remedy> {
        let Some(service) = self.fed.get::<Service>(id) else { return Vec::new() };
        let calls = service.calls.iter().enumerate();
        let failing = calls.filter_map(|(index, call)| self.failing(id, index, call, actions));
        let composite = Composite { access: self, id, service, failing: failing.collect() };
        if composite.failing.is_empty() {
            return Vec::new();
        }
        let all = [
            composite.tightened(),
            composite.promoting_callee(),
            composite.calling_as_itself(),
            composite.without_calls(),
        ];
        all.into_iter().flatten().collect()
    }

    fn failing(&self, id: Id, index: usize, call: &Call, actions: &[usize]) -> Option<Failing> {
        let (demands, domain) = (self.demands(Assume::Met), self.fed.domain_of(id)?);
        let mut needs = AllOf::always();
        for callee in self.network.named(&self.fed, call.service, call.action.as_deref()).ok()? {
            needs = needs.and(&demands.entry(self, domain, callee, Depth::Permitted).ok()?).ok()?;
        }
        let mut made_by = actions.to_vec();
        if let Some(on) = &call.on {
            let named = self.network.named(&self.fed, id, Some(on)).ok()?;
            made_by.retain(|action| named.contains(action));
        }
        made_by.retain(|&action| match (call.made_as, &demands.admitted[action].local) {
            (CallAs::Itself, _) => !needs.holds(&self.network.token_of(id)),
            (_, Ok(admitted)) => {
                let is_sure = |part| admitted.parts().iter().any(|known| known.implies(part));
                !needs.parts().iter().all(is_sure)
            }
            _ => true,
        });
        (!made_by.is_empty()).then_some(Failing { index, made_by, needs })
    }

    pub(super) fn unpromoting(&self, id: Id) -> Option<Remedy> {
        let service = self.fed.get::<Service>(id).filter(|it| it.imported.is_none())?;
        let text = format!("Stop promoting {}", self.fed.name_of(id));
        Some(updating(
            id,
            service,
            Service { promoted: false, ..service.clone() },
            text,
            Drift::Narrower,
        ))
    }

    /// The rows that a denied call is told to add, if they would let it through.
    pub(super) fn mapping_onward(
        &self,
        subject: Id,
        question: &DecisionRequest,
        at: Timestamp,
    ) -> Option<Remedy> {
        let mends = self.decide(question, at).ok()?.denial?.mends;
        let mend = mends.into_iter().find(|mend| mend.permits && !mend.rows.is_empty())?;
        let steps =
            mend.rows.into_iter().map(|row| ChangeStep::Add { record: Box::new(row.into()) });
        let text = mend.text.trim_end_matches('.').to_owned();
        Some(Remedy { subject, text, steps: steps.collect(), drift: Drift::Wider })
    }
}

fn updating(id: Id, before: &Service, after: Service, text: String, drift: Drift) -> Remedy {
    let (before, after) = (Box::new(before.clone().into()), Box::new(after.into()));
    Remedy { subject: id, text, steps: vec![ChangeStep::Update { id, before, after }], drift }
}

impl Composite<'_> {
    /// Its rules ask at once for all that its calls will. Whoever got through still does.
    fn tightened(&self) -> Option<Remedy> {
        let (network, fed) = (&self.access.network, &self.access.fed);
        let is_own = |it: &Failing| self.service.calls[it.index].made_as == CallAs::Itself;
        (!self.failing.iter().any(is_own)).then_some(())?;
        let actions = network.actions_of(self.id);
        let is_failing = |action| self.failing.iter().any(|it| it.made_by.contains(&action));
        let replaced = actions.clone().filter(|&action| is_failing(action));
        let replaced = replaced.flat_map(|action| &network.actions[action].rules);
        let replaced = Vec::from_iter(replaced.map(|rule| rule.index));

        let old = self.service.permit.iter().enumerate();
        let kept = old.filter(|(index, _)| !replaced.contains(index));
        let mut permit = Vec::from_iter(kept.map(|(_, rule)| rule.clone()));
        let mut told = Vec::new();
        for action in actions.clone() {
            let own = &network.actions[action];
            let whens = if is_failing(action) {
                let whens = self.stricter(action)?;
                let either = Vec::from_iter(whens.iter().map(|it| fed.conditions_text(it)));
                told.push(format!("{} only when {}", own.text, either.join(", or ")));
                whens
            } else {
                // A rule that it shared with a failing action becomes its own.
                let shared = own.rules.iter().filter(|rule| replaced.contains(&rule.index));
                shared.map(|rule| self.service.permit[rule.index].when.clone()).collect()
            };
            let name = (actions.len() > 1).then(|| own.name.clone());
            permit.extend(whens.into_iter().map(|when| Permit { action: name.clone(), when }));
        }
        let text = format!("Permit {}", told.join("; and "));
        Some(updating(
            self.id,
            self.service,
            Service { permit, ..self.service.clone() },
            text,
            Drift::Same,
        ))
    }

    /// The conditions of the action's new rules; `None` if there would be none, or too much to read.
    fn stricter(&self, action: usize) -> Option<Vec<Vec<Condition>>> {
        let (access, domain) = (self.access, self.service.domain);
        let calls = self.failing.iter().filter(|it| it.made_by.contains(&action));
        let parts = calls.flat_map(|it| it.needs.parts());
        let needs = AllOf::of(parts.map(|part| access.simplified(domain, part.clone())));
        (needs.combinations() <= MOST_COMBINATIONS).then_some(())?;
        let (needs, rules) =
            (needs.multiplied(|it| it).ok()?, &access.network.actions[action].rules);

        let mut ways: Vec<(&PermitRule, Set)> = Vec::new();
        for rule in rules {
            let both = Formula::all_of(rule.claims.iter().copied()).and(&needs).ok()?;
            ways.extend(access.simplified(domain, both).sets().iter().map(|it| (rule, it.clone())));
        }
        for index in (0..ways.len()).rev() {
            let (rule, set) = &ways[index];
            let is_wider = |(at, (other, weaker)): (usize, &(&PermitRule, Set))| {
                at != index
                    && access.program.implies(set, weaker)
                    && access.program.implies(&rule.request, &other.request)
            };
            if ways.iter().enumerate().any(is_wider) {
                ways.remove(index);
            }
        }
        let old: usize = rules.iter().map(|rule| rule.claims.len()).sum();
        let new: usize = ways.iter().map(|(_, set)| set.len()).sum();
        (!ways.is_empty() && new <= old + MOST_CONDITIONS_ADDED).then_some(())?;
        ways.iter().map(|(rule, set)| self.spelled(rule, set)).collect()
    }

    /// The set as conditions, in the rule's own words where it has them.
    fn spelled(&self, rule: &PermitRule, set: &[Atom]) -> Option<Vec<Condition>> {
        let (program, old) = (&self.access.program, &self.service.permit[rule.index].when);
        let is_kept = |atom: Atom| set.contains(&atom) || rule.request.contains(&atom);
        let mut when = Vec::from_iter(old.iter().filter(|it| is_kept(program.atom(it))).cloned());
        for &atom in set.iter().filter(|atom| !rule.claims.contains(atom)) {
            let [only] = <[_; 1]>::try_from(self.access.spellings(atom)?).ok()?;
            when.extend(only);
        }
        Some(when)
    }

    /// The first callee that admits someone, but to which no route is open.
    fn promoting_callee(&self) -> Option<Remedy> {
        let (fed, domain) = (&self.access.fed, self.service.domain);
        let mut callees = self.failing.iter().map(|it| self.service.calls[it.index].service);
        let (id, callee) = callees.find_map(|id| {
            let callee = fed.get::<Service>(id).filter(|it| !it.permit.is_empty())?;
            self.access.ways_to(domain, id).next().is_none().then_some((id, callee))
        })?;
        let text = format!("Promote {}, which {} calls", fed.name_of(id), fed.name_of(self.id));
        let after = Service { promoted: true, ..callee.clone() };
        Some(Remedy { subject: self.id, ..updating(id, callee, after, text, Drift::Wider) })
    }

    /// Everyone whom it admits then gets through, on the service's own claims.
    fn calling_as_itself(&self) -> Option<Remedy> {
        let (access, domain) = (self.access, self.service.domain);
        let needs = AllOf::of(self.failing.iter().flat_map(|it| it.needs.parts()).cloned());
        let own = access.network.token_of(self.id);
        let lacking = AllOf::of(needs.parts().iter().filter(|it| !it.holds(&own)).cloned());
        let lacking = access.program.before_all(Exchange::Home(domain), &lacking).ok()?;
        let holder = access.holder(domain, &lacking).ok()??;
        // The value that stands for all unmentioned ones is none to give.
        let is_real = |code: i64, attribute| code >= 0 || access.program.is_integer(attribute);
        holder.facts().iter().all(|it| is_real(it.code, it.attribute)).then_some(())?;
        let claims = Vec::from_iter(holder.facts().iter().map(|&it| access.claim_of(it)));

        let with = match claims.is_empty() {
            true => String::new(),
            false => format!(
                ", holding {}",
                listing(claims.iter().map(|it| access.fed.claim_text(it)), 8)
            ),
        };
        let mut after = self.service.clone();
        after.holds.extend(claims);
        self.failing.iter().for_each(|it| after.calls[it.index].made_as = CallAs::Itself);
        let (name, callees) = (access.fed.name_of(self.id), self.callees(self.failing.iter()));
        let text = format!("Let {name} call {callees} as itself{with}");
        Some(updating(self.id, self.service, after, text, Drift::Wider))
    }

    /// Only the calls that nobody at all could make.
    fn without_calls(&self) -> Option<Remedy> {
        let hopeless = Vec::from_iter(self.failing.iter().filter(|it| it.needs.is_never()));
        let noun = if hopeless.len() > 1 { "calls" } else { hopeless.first().map(|_| "call")? };
        let mut after = self.service.clone();
        hopeless.iter().rev().for_each(|it| _ = after.calls.remove(it.index));
        let (name, callees) =
            (self.access.fed.name_of(self.id), self.callees(hopeless.into_iter()));
        let text = format!("Remove the {noun} of {name} to {callees}, which nobody can make");
        Some(updating(self.id, self.service, after, text, Drift::Wider))
    }

    fn callees<'f>(&self, calls: impl Iterator<Item = &'f Failing>) -> String {
        let mut callees = Vec::from_iter(calls.map(|it| self.service.calls[it.index].service));
        dedupe(&mut callees);
        listing(callees.into_iter().map(|id| self.access.fed.name_of(id)), 4)
    }
}
