use std::sync::Arc;

use entente_core::analysis::access::{Access, Decision, DecisionRequest};
use entente_core::contract::Contract;
use entente_core::formats::description;
use entente_core::model::{Caller, Federation};
use jiff::Timestamp;

use crate::world::{Target, Token, World, texts};

pub fn now() -> Timestamp {
    "2027-03-01T10:00:00Z".parse().unwrap()
}

/// From the part of a description that follows `[federation]`'s name and token service.
pub fn federation(body: &str) -> Arc<Federation> {
    described(&format!("[federation]\nname = 'F'\ntoken_service = 'urn:sts'\n{body}"))
}

pub fn described(text: &str) -> Arc<Federation> {
    Arc::new(
        description::read("test.toml", text.as_bytes(), &|_| Contract::from_files(Vec::new()))
            .unwrap(),
    )
}

pub fn example(file: &str) -> Arc<Federation> {
    let path = format!("{}/../../../fixtures/examples/{file}", env!("CARGO_MANIFEST_DIR"));
    entente_core::io::files::read_federation(path.as_ref()).unwrap()
}

pub fn decide(fed: &Arc<Federation>, user: &str, service: &str, at: Timestamp) -> Decision {
    let question = DecisionRequest::new(
        Caller::User { user: fed.find_user(user).unwrap() },
        fed.find_service(service).unwrap(),
        None,
    );
    Access::new(fed.clone()).unwrap().decide(&question, at).unwrap()
}

/// The number in `D2`, `D2/s0` or `a1`; of several, the first.
pub fn number(name: &str) -> usize {
    name[1..2].parse().unwrap()
}

pub fn target(service: &str, action: &str) -> Target {
    Target { domain: number(service), service: number(&service[3..]), action: number(action) }
}

impl World {
    pub fn compiled(&self) -> Access {
        self.compiled_with("")
    }

    /// With further tables at the end of its description.
    pub fn compiled_with(&self, more: &str) -> Access {
        let contract = |path: &str| {
            let (domain, service) = path.split_once(' ').unwrap();
            let policy = self.domains[domain.parse::<usize>().unwrap()].services
                [service.parse::<usize>().unwrap()]
            .policy();
            Contract::from_files(vec![("policy.xml".to_owned(), policy.into_bytes())])
        };
        let text = self.description() + more;
        let fed = description::read("random.toml", text.as_bytes(), &contract)
            .unwrap_or_else(|error| panic!("{error}\n{text}"));
        Access::new(Arc::new(fed)).unwrap()
    }
}

pub fn holder(fed: &Federation, domain: usize, token: &Token) -> Caller {
    let domain = fed.find_domain(&format!("D{domain}")).unwrap();
    Caller::Holder {
        domain,
        holds: texts(token)
            .iter()
            .map(|claim| fed.parse_claim(Some(domain), claim).unwrap())
            .collect(),
    }
}

pub fn question(
    fed: &Federation,
    caller: Caller,
    target: Target,
    request: &Token,
) -> DecisionRequest {
    let mut question = DecisionRequest::new(
        caller,
        fed.find_service(&target.service_name()).unwrap(),
        Some(target.action_name()),
    );
    question.with = texts(request)
        .iter()
        .flat_map(|claim| fed.parse_request(claim).unwrap_or_default())
        .collect();
    question
}
