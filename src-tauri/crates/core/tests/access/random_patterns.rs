//! Seeded federations whose rows and rules have patterns, templates and scopes.

use crate::random::Maker;
use crate::world::*;

/// What the reference's holders may have in an open attribute.
pub const NAMES: [&str; 14] =
    ["x", "y", "q", "ax", "ay", "aq", "Ax", "a", "x@n", "q@n", "aq@n", "q@s", "aax", "@n"];
const ROLES: [&str; 4] = ["x", "y", "ax", "x@n"];
const PATTERNS: [&str; 12] = [
    "*",
    "a*",
    "*@n",
    "*@s",
    "a*@n",
    "*x",
    "*@*",
    "a* ignoring case",
    "* except a*",
    "* except *@*",
    "a* except ax",
    r#""x", "a*""#,
];
const TEMPLATES: [&str; 6] = ["{}@n", "{}@s", "a{}", "{*}", "{*}", "{*}@s"];

fn attribute(name: &'static str, source: &'static str) -> Attribute {
    let values = (name == "role").then(|| ROLES.map(String::from).to_vec());
    Attribute { name, integer: false, values, source }
}

impl Maker {
    fn mostly_open(&mut self, attributes: &[Attribute]) -> &'static str {
        if self.one_in(3) { "name" } else { self.pick(attributes).name }
    }

    fn pattern_or_claim(&mut self, attributes: &[Attribute]) -> Condition {
        let name = self.mostly_open(attributes);
        match !self.one_in(3) {
            true => Condition(name, " like ", self.pick(&PATTERNS).into()),
            false => Condition(name, "=", self.pick(&ROLES).into()),
        }
    }

    pub fn patterned_row(&mut self, from: &[Attribute], to: &[Attribute]) -> Row {
        let (target, first) = (self.mostly_open(to), self.pattern_or_claim(from));
        let mut when = vec![first];
        when.extend(self.one_in(5).then(|| self.pattern_or_claim(from)));
        when.dedup();
        if when[0].1 == "=" || self.one_in(4) {
            return Row { when, grant: Condition(target, "=", self.pick(&ROLES).into()) };
        }
        let has_one_star =
            ["*", "a*", "*@n", "*@s", "a*@n", "*x"].contains(&when[0].2.split(' ').next().unwrap());
        let template = Some(self.pick(&TEMPLATES)).filter(|it| has_one_star || !it.contains('*'));
        let grant = match template.filter(|_| self.one_in(2)) {
            Some(template) => Condition(target, " as ", template.into()),
            None => Condition(target, "", String::new()),
        };
        Row { when, grant }
    }

    fn patterned_holder(&mut self) -> Token {
        let role = ("role".to_owned(), self.pick(&ROLES).to_owned());
        let names = self.several(0..=2, |it| ("name".to_owned(), it.pick(&NAMES).to_owned()));
        names.into_iter().chain(self.one_in(2).then_some(role)).collect()
    }

    fn patterned_domain(&mut self, federated: &[Attribute], has_scopes: bool) -> Domain {
        let own =
            vec![attribute("role", "user"), attribute("name", "user"), attribute("tag", "derived")];
        // The reference could not close a token under derive rows that loop.
        let derive = self.several(0..=2, |it| it.patterned_row(&own[..2], &own));
        let loops = |row: &Row| row.grant.1 == " as " && row.grant.0 != "tag";
        let claim = |it: &mut Self| (it.pick(&own).name.to_owned(), it.pick(&ROLES).to_owned());
        let conflict = Token::from_iter(self.several(2..=2, claim));
        let rule = |it: &mut Self| (None, it.several(1..=2, |it| it.pattern_or_claim(&own)));
        Domain {
            derive: derive.into_iter().filter(|row| !loops(row)).collect(),
            outbound: self.several(1..=3, |it| it.patterned_row(&own, federated)),
            inbound: self.several(1..=3, |it| it.patterned_row(federated, &own)),
            conflicts: Vec::from_iter((conflict.len() > 1).then_some(conflict)),
            users: self.several(3..=3, Self::patterned_holder),
            services: vec![Service {
                promoted: true,
                actions: 1,
                permit: self.several(1..=2, rule),
                ..Service::default()
            }],
            scope: has_scopes.then(|| self.pick(&["n", "s"])),
            attributes: own,
            ..Domain::default()
        }
    }

    pub fn patterned_world(&mut self) -> World {
        let (attributes, has_scopes) =
            (vec![attribute("role", "user"), attribute("name", "user")], self.one_in(4));
        let mut domains = self.several(2..=3, |it| it.patterned_domain(&attributes, has_scopes));
        if self.one_in(3) {
            let own = domains[0].attributes.clone();
            let rows = self.several(1..=2, |it| it.patterned_row(&own, &own));
            domains[0].agreements.push(Agreement {
                from: 1,
                rows,
                entrusts: Vec::new(),
                has_ended: false,
            });
        }
        for _ in 0..2 {
            let [caller, domain] = [0, 1].map(|_| self.0.usize(..domains.len()));
            domains[caller].services[0].calls.push((
                None,
                Target { domain, service: 0, action: 0 },
                false,
            ));
        }
        World { attributes, domains, doubts_refuse: false }
    }
}
