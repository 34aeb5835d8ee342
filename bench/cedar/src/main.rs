//! Reads what the `decisions` benchmark printed, and prints Cedar's nanoseconds per decision.
//! Policies, entities and requests are made beforehand: only `is_authorized` is timed.

use std::collections::HashMap;
use std::error::Error;
use std::hint::black_box;
use std::time::Instant;

use cedar_policy::{Authorizer, Context, Decision, Entities, PolicySet, Request};
use serde_json::{Value, json};

type Outcome<T> = Result<T, Box<dyn Error>>;

const ROUNDS: usize = 9;

struct Case<'a> {
    request: Request,
    service: &'a str,
    is_permitted: bool,
}

fn main() -> Outcome<()> {
    let given: Value = serde_json::from_reader(std::io::stdin().lock())?;
    let mut texts: HashMap<&str, String> = HashMap::new();
    for rule in list(&given["rules"])? {
        let (service, role) = (&rule["service"], &rule["role"]);
        *texts.entry(text(service)?).or_default() += &format!(
            "permit(principal, action, resource == Service::{service}) \
             when {{ principal.role.contains({role}) }};\n"
        );
    }
    let of_provider: PolicySet = texts.values().cloned().collect::<String>().parse()?;
    let mut of_service: HashMap<&str, PolicySet> = HashMap::new();
    for (service, policies) in texts {
        of_service.insert(service, policies.parse()?);
    }
    let (mut users, mut cases) = (Vec::new(), Vec::new());
    for caller in list(&given["callers"])? {
        let (user, roles) = (&caller["user"], &caller["roles"]);
        let uid = json!({ "type": "User", "id": user });
        users.push(json!({ "uid": uid, "attrs": { "role": roles }, "parents": [] }));
        for call in list(&caller["calls"])? {
            let request = Request::new(
                format!("User::{user}").parse()?,
                "Action::\"call\"".parse()?,
                format!("Service::{}", call["service"]).parse()?,
                Context::empty(),
                None,
            )?;
            let (service, is_permitted) = (text(&call["service"])?, call["permitted"] == true);
            cases.push(Case { request, service, is_permitted });
        }
    }
    // As for Entente, one user's calls do not follow each other.
    fastrand::Rng::with_seed(7).shuffle(&mut cases);
    let users = Entities::from_json_value(users.into(), None)?;
    let provider = time(&cases, &users, |_| &of_provider)?;
    let service = time(&cases, &users, |case| &of_service[case.service])?;
    println!("{}", json!({ "provider": provider, "service": service }));
    Ok(())
}

/// The median of the rounds. An answer that differs from Entente's is an error.
fn time<'a>(
    cases: &[Case],
    users: &Entities,
    policies: impl Fn(&Case) -> &'a PolicySet,
) -> Outcome<f64> {
    let (authorizer, mut times) = (Authorizer::new(), Vec::new());
    let policies: Vec<&PolicySet> = cases.iter().map(policies).collect();
    for _ in 0..ROUNDS {
        let started = Instant::now();
        for (case, policies) in cases.iter().zip(&policies) {
            let response = authorizer.is_authorized(black_box(&case.request), policies, users);
            if (response.decision() == Decision::Allow) != case.is_permitted {
                return Err(format!("Cedar and Entente disagree on {}", case.request).into());
            }
        }
        times.push(started.elapsed().as_nanos() as f64 / cases.len() as f64);
    }
    times.sort_by(f64::total_cmp);
    Ok(times[ROUNDS / 2])
}

fn list(value: &Value) -> Outcome<&Vec<Value>> {
    Ok(value.as_array().ok_or("a list is missing")?)
}

fn text(value: &Value) -> Outcome<&str> {
    Ok(value.as_str().ok_or("a text is missing")?)
}
