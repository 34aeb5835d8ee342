//! Times single cross-domain decisions in the description that it is given: every partner's user
//! against each service of the first domain that makes no call. It prints the time, the rules, the
//! mapped claims and the answers as JSON, for `bench/cedar` to repeat.

use std::error::Error;
use std::hint::black_box;
use std::path::PathBuf;
use std::time::Instant;

use entente_core::analysis::access::{Access, DecisionRequest};
use entente_core::io::files::read_federation;
use entente_core::model::{Caller, Domain, Outcome, Service, User};
use jiff::Timestamp;
use serde_json::json;

const ROUNDS: usize = 9;

fn main() -> Result<(), Box<dyn Error>> {
    let path = std::env::args().nth(1).filter(|path| path.ends_with(".toml"));
    let fed = read_federation(&PathBuf::from(path.ok_or("run this through `make bench`")?))?;
    let (access, now) = (Access::new(fed.clone())?, Timestamp::now());
    let (provider, _) = fed.all::<Domain>().next().ok_or("there is no domain")?;
    let services: Vec<_> = fed.all::<Service>().filter(|(_, it)| it.domain == provider).collect();
    let mut rules = Vec::new();
    for (_, service) in &services {
        for rule in &service.permit {
            let when = fed.conditions_text(&rule.when);
            let role = when.strip_prefix("role=").filter(|_| rule.when.len() == 1);
            let role = role.ok_or("a rule asks for something else than one role")?;
            rules.push(json!({ "service": service.name, "role": role }));
        }
    }

    let (mut questions, mut callers) = (Vec::new(), Vec::new());
    for (user, _) in fed.all::<User>().filter(|(_, user)| user.domain != provider) {
        let (mut calls, mut mapped) = (Vec::new(), Vec::new());
        for (id, service) in services.iter().filter(|(_, service)| service.calls.is_empty()) {
            let question = DecisionRequest::new(Caller::User { user }, *id, None);
            if calls.is_empty() {
                mapped.clone_from(&access.decide(&question, now)?.hops[0].routes[0].token);
            }
            let is_permitted = access.outcome(&question, now)? == Outcome::Permit;
            calls.push(json!({ "service": service.name, "permitted": is_permitted }));
            questions.push(question);
        }
        let roles: Vec<_> = mapped.iter().filter_map(|claim| claim.strip_prefix("role=")).collect();
        callers.push(json!({ "user": fed.name_of(user), "roles": roles, "calls": calls }));
    }

    // Shuffled, so that the processor cannot learn one user's branches from the call before.
    fastrand::Rng::with_seed(7).shuffle(&mut questions);
    let mut times = Vec::new();
    for _ in 0..ROUNDS {
        let started = Instant::now();
        for question in &questions {
            black_box(access.outcome(black_box(question), now)?);
        }
        times.push(started.elapsed().as_nanos() as f64 / questions.len() as f64);
    }
    times.sort_by(f64::total_cmp);
    println!("{}", json!({ "nanoseconds": times[ROUNDS / 2], "rules": rules, "callers": callers }));
    Ok(())
}
