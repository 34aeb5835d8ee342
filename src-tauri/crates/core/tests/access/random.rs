//! Seeded federations, small enough to list every holder and dense enough to interact.

use fastrand::Rng;

use crate::world::*;

/// Every value that conditions mention, and one on each side that none does.
pub const TEXTS: [&str; 4] = ["x", "y", "z", "unheard-of"];
pub const INTEGERS: [&str; 5] = ["0", "1", "2", "3", "4"];

pub struct Maker(pub Rng);

/// More seeds than the default can be tried with `ENTENTE_SEEDS`.
pub fn seeds(default: u64) -> Vec<u64> {
    // In this world a user breaks a conflict, and has a loan that does not count.
    const RARE: u64 = 789;
    let count = std::env::var("ENTENTE_SEEDS").map_or(default, |count| count.parse().unwrap());
    (0..count).chain([RARE]).collect()
}

impl Maker {
    pub fn seeded(seed: u64) -> Self {
        Self(Rng::with_seed(seed))
    }

    pub fn one_in(&mut self, times: usize) -> bool {
        self.0.usize(..times) == 0
    }

    pub fn several<T>(
        &mut self,
        range: std::ops::RangeInclusive<usize>,
        mut make: impl FnMut(&mut Self) -> T,
    ) -> Vec<T> {
        (0..self.0.usize(range)).map(|_| make(self)).collect()
    }

    pub fn pick<T: Clone>(&mut self, items: &[T]) -> T {
        items[self.0.usize(..items.len())].clone()
    }

    fn attribute(
        &mut self,
        name: &'static str,
        integer: bool,
        closed: bool,
        source: &'static str,
    ) -> Attribute {
        let mut values = mentionable(integer);
        self.0.shuffle(&mut values);
        values.truncate(self.0.usize(2..=3));
        Attribute { name, integer, values: closed.then_some(values), source }
    }

    fn vocabulary(&mut self) -> Vec<Attribute> {
        let (integer, closed) = (self.0.bool(), self.one_in(3));
        vec![
            self.attribute("role", false, true, "user"),
            self.attribute("more", integer, closed, "user"),
        ]
    }

    fn value(&mut self, attribute: &Attribute) -> String {
        self.pick(&attribute.values.clone().unwrap_or_else(|| mentionable(attribute.integer)))
    }

    fn among(&mut self, attributes: &[Attribute], sources: &[&str]) -> Attribute {
        self.pick(
            &attributes.iter().filter(|a| sources.contains(&a.source)).cloned().collect::<Vec<_>>(),
        )
    }

    fn condition_on(&mut self, attribute: &Attribute) -> Condition {
        if self.one_in(5) {
            return Condition(attribute.name, "", String::new());
        }
        let operator =
            if attribute.integer { self.pick(&["=", "<", "<=", ">", ">="]) } else { "=" };
        Condition(attribute.name, operator, self.value(attribute))
    }

    fn conditions(&mut self, attributes: &[Attribute], sources: &[&str]) -> Vec<Condition> {
        let count = self.pick(&[1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 2, 2, 2, 2, 3, 0]);
        self.several(count..=count, |maker| {
            let attribute = maker.among(attributes, sources);
            maker.condition_on(&attribute)
        })
    }

    pub fn row(&mut self, from: &[Attribute], to: &[Attribute]) -> Row {
        let (source, target) = (self.among(from, HELD), self.among(to, HELD));
        let mut when = self.conditions(from, HELD);
        if source.integer != target.integer || !self.one_in(3) {
            return Row { when, grant: Condition(target.name, "=", self.value(&target)) };
        }
        when.pop();
        when.insert(0, Condition(source.name, "", String::new()));
        Row { when, grant: Condition(target.name, "", String::new()) }
    }

    fn holder(&mut self, attributes: &[Attribute]) -> Token {
        let mut token = Token::new();
        for attribute in attributes.iter().filter(|attribute| attribute.source == "user") {
            token.extend(self.several(0..=2 - usize::from(attribute.integer), |maker| {
                (attribute.name.to_owned(), maker.value(attribute))
            }));
        }
        token
    }

    fn conflict(&mut self, attributes: &[Attribute]) -> Option<Token> {
        let claims = self.several(2..=3, |maker| {
            let attribute = maker.among(attributes, HELD);
            (attribute.name.to_owned(), maker.value(&attribute))
        });
        Some(Token::from_iter(claims)).filter(|claims| claims.len() > 1)
    }

    fn service(&mut self, attributes: &[Attribute]) -> Service {
        let actions = self.0.usize(1..=2);
        let claim = |maker: &mut Self| {
            let attribute = maker.among(attributes, HELD);
            if maker.0.bool() {
                Condition(attribute.name, "=", maker.value(&attribute))
            } else {
                Condition(attribute.name, "", String::new())
            }
        };
        let service = Service {
            promoted: !self.one_in(3),
            imported: false,
            contract: self
                .one_in(3)
                .then(|| self.several(1..=2, |maker| maker.several(0..=2, claim))),
            actions,
            holds: self.holder(attributes),
            permit: self.several(1..=3, |maker| {
                (
                    maker.action(actions),
                    maker.conditions(attributes, &["user", "derived", "request"]),
                )
            }),
            ..Service::default()
        };
        self.with_credentials(service)
    }

    /// It is said of each whether partners have it, so that every decision is known.
    fn with_credentials(&mut self, mut service: Service) -> Service {
        for claims in service.contract.iter_mut().flatten() {
            let demands = [self.one_in(3), self.one_in(4)];
            let is_all = demands.contains(&true) && self.one_in(3);
            claims.retain(|_| !is_all);
            service.besides.push(Besides { demands, is_all });
        }
        service.partners_have = [self.0.bool(), self.0.bool()].map(Some);
        service
    }

    fn action(&mut self, actions: usize) -> Option<usize> {
        self.one_in(3).then(|| self.0.usize(..actions))
    }

    fn domain(&mut self, federated: &[Attribute]) -> Domain {
        let mut attributes = self.vocabulary();
        attributes.extend(self.0.bool().then(|| self.attribute("kind", false, true, "derived")));
        attributes.extend(self.one_in(3).then(|| self.attribute("load", true, false, "request")));
        Domain {
            derive: self.several(0..=3, |maker| maker.row(&attributes, &attributes)),
            outbound: self.several(0..=4, |maker| maker.row(&attributes, federated)),
            inbound: self.several(0..=4, |maker| maker.row(federated, &attributes)),
            conflicts: self
                .several(0..=2, |maker| maker.conflict(&attributes))
                .into_iter()
                .flatten()
                .collect(),
            users: self.several(3..=3, |maker| maker.holder(&attributes)),
            services: self.several(1..=2, |maker| maker.service(&attributes)),
            attributes,
            ..Domain::default()
        }
    }

    pub fn world(&mut self) -> World {
        let attributes = self.vocabulary();
        let mut world = World {
            domains: self.several(2..=4, |maker| maker.domain(&attributes)),
            attributes,
            doubts_refuse: false,
        };
        let (targets, count, has_ring) = (world.targets(), world.domains.len(), self.0.bool());
        for (provider, from) in
            (0..count).flat_map(|a| (0..count).map(move |b| (a, b))).filter(|(a, b)| a != b)
        {
            if (has_ring && provider == (from + 1) % count) || self.one_in(4) {
                self.agree(&mut world, provider, from, &targets);
            }
        }
        // A ring makes cycles of three and more calls common.
        let ring =
            if has_ring { self.several(3..=4, |maker| maker.pick(&targets)) } else { Vec::new() };
        let mut calls: Vec<_> =
            ring.iter().zip(ring.iter().cycle().skip(1)).map(|(&a, &b)| (a, b)).collect();
        calls.extend(self.several(0..=3, |maker| (maker.pick(&targets), maker.pick(&targets))));
        for (caller, callee) in calls {
            let call = (self.0.bool().then_some(caller.action), callee, self.one_in(4));
            world.domains[caller.domain].services[caller.service].calls.push(call);
        }
        world
    }

    fn agree(&mut self, world: &mut World, provider: usize, from: usize, targets: &[Target]) {
        let (theirs, ours) =
            (world.domains[from].attributes.clone(), &world.domains[provider].attributes);
        let rows = self.several(0..=4, |maker| maker.row(&theirs, ours));
        let entrusts = Vec::from_iter(self.one_in(3).then_some(0));
        for &target in targets
            .iter()
            .filter(|target| target.domain == provider && entrusts.contains(&target.service))
        {
            let partner = &mut world.domains[from];
            partner
                .authorize
                .extend(self.several(0..=2, |maker| (target, maker.conditions(&theirs, HELD))));
            partner.loans.extend(self.several(0..=2, |maker| Loan {
                from: maker.0.usize(1..=2),
                to: 0,
                target,
                has_ended: maker.one_in(4),
            }));
        }
        world.domains[provider].agreements.push(Agreement {
            from,
            rows,
            entrusts,
            has_ended: self.one_in(5),
        });
    }

    /// Makes about one service in three someone else's.
    pub fn import_some(&mut self, world: &mut World) {
        for service in world.domains.iter_mut().flat_map(|domain| &mut domain.services) {
            if self.one_in(3) {
                let contract = self.service(&world.attributes).contract.or(Some(vec![Vec::new()]));
                let Service { promoted, actions, .. } = *service;
                *service =
                    Service { imported: true, contract, promoted, actions, ..Service::default() };
            }
        }
    }

    /// Takes back some of what is said of credentials, constrains values, and loses some policies.
    pub fn cast_doubts(&mut self, world: &mut World) {
        for domain in &mut world.domains {
            for service in &mut domain.services {
                let constrained = |maker: &mut Self| {
                    let attribute = maker.among(&domain.attributes, HELD);
                    let [first, second] = [maker.value(&attribute), maker.value(&attribute)];
                    match attribute.integer && maker.0.bool() {
                        true => {
                            Condition(attribute.name, maker.pick(&["<", "<=", ">", ">="]), first)
                        }
                        false => Condition(attribute.name, "|", format!("{first}|{second}")),
                    }
                };
                if service.contract.is_none() && self.0.bool() {
                    service.contract =
                        Some(self.several(1..=2, |it| it.several(0..=2, constrained)));
                    *service = self.with_credentials(service.clone());
                }
                if self.one_in(3) {
                    service.contract = Some(vec![Vec::new()]);
                    service.besides = vec![Besides { demands: [true, false], is_all: false }];
                    service.permit.push((None, Vec::new()));
                }
                service.partners_have =
                    service.partners_have.map(|has| has.filter(|_| self.one_in(3)));
                service.is_partly_known = service.contract.is_some() && self.one_in(10);
            }
        }
    }

    /// One small edit that may change who gets in.
    pub fn edit(&mut self, world: &mut World) {
        let (federated, index) = (world.attributes.clone(), self.0.usize(..world.domains.len()));
        let domain = &mut world.domains[index];
        let own = domain.attributes.clone();
        match self.0.usize(..15) {
            0 => domain.outbound.push(self.row(&own, &federated)),
            1 => domain.inbound.push(self.row(&federated, &own)),
            2 => domain.derive.push(self.row(&own, &own)),
            3 => _ = domain.outbound.pop(),
            4 => _ = domain.inbound.pop(),
            5 => _ = domain.conflicts.pop(),
            6 => domain.conflicts.extend(self.conflict(&own)),
            7 => domain.services[0].promoted ^= true,
            8 => domain.services[0].permit[0].1 = self.conditions(&own, HELD),
            9 => domain.users[1] = self.holder(&own),
            10 => _ = domain.loans.pop(),
            11 => _ = domain.services[0].calls.pop(),
            13 => domain.services[0].partners_have[0] = Some(self.0.bool()),
            12 => domain.agreements.iter_mut().for_each(|agreement| agreement.rows.clear()),
            _ => domain.attributes[0].values = Some(mentionable(false)),
        }
    }
}

const HELD: &[&str] = &["user", "derived"];

fn mentionable(integer: bool) -> Vec<String> {
    if integer { &INTEGERS[1..4] } else { &TEXTS[..3] }
        .iter()
        .map(|value| value.to_string())
        .collect()
}
