//! A federation as plain strings, which shares nothing with the core but the description format.

use std::collections::BTreeSet;
use std::fmt::Write;

pub type Claim = (String, String);
pub type Token = BTreeSet<Claim>;

#[derive(Clone, Debug)]
pub struct Attribute {
    pub name: &'static str,
    pub integer: bool,
    pub values: Option<Vec<String>>,
    pub source: &'static str,
}

/// An attribute, an operator (empty for any value, `|` for one of several, ` like ` for a pattern,
/// ` as ` for a copy's template) and a value.
#[derive(Clone, Debug, PartialEq)]
pub struct Condition(pub &'static str, pub &'static str, pub String);

#[derive(Clone, Debug)]
pub struct Row {
    pub when: Vec<Condition>,
    pub grant: Condition,
}

#[derive(Clone, Debug, Default)]
pub struct Service {
    pub promoted: bool,
    /// Its contract is then in federated attributes.
    pub imported: bool,
    /// Policy alternatives, each a list of mandatory claims.
    pub contract: Option<Vec<Vec<Condition>>>,
    /// For the first of those alternatives, what each demands besides.
    pub besides: Vec<Besides>,
    /// Of [`CREDENTIALS`].
    pub partners_have: [Option<bool>; 2],
    /// Its contract refers to a policy that is missing.
    pub is_partly_known: bool,
    pub actions: usize,
    pub holds: Token,
    pub permit: Vec<(Option<usize>, Vec<Condition>)>,
    /// The action that makes the call, its target, and whether it is made as the service.
    pub calls: Vec<(Option<usize>, Target, bool)>,
}

/// Each kind, and an assertion that demands it.
pub const CREDENTIALS: [(&str, &str); 2] =
    [("password", "UsernameToken"), ("certificate", "X509Token")];

#[derive(Clone, Copy, Debug, Default)]
pub struct Besides {
    /// Of [`CREDENTIALS`].
    pub demands: [bool; 2],
    /// The alternative then has no issued token, and so no claims.
    pub is_all: bool,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct Target {
    pub domain: usize,
    pub service: usize,
    pub action: usize,
}

#[derive(Clone, Debug)]
pub struct Agreement {
    pub from: usize,
    pub rows: Vec<Row>,
    pub entrusts: Vec<usize>,
    pub has_ended: bool,
}

#[derive(Clone, Debug)]
pub struct Loan {
    pub from: usize,
    pub to: usize,
    pub target: Target,
    pub has_ended: bool,
}

#[derive(Clone, Debug, Default)]
pub struct Domain {
    pub attributes: Vec<Attribute>,
    pub derive: Vec<Row>,
    pub outbound: Vec<Row>,
    pub inbound: Vec<Row>,
    pub conflicts: Vec<Token>,
    pub users: Vec<Token>,
    pub authorize: Vec<(Target, Vec<Condition>)>,
    pub loans: Vec<Loan>,
    pub agreements: Vec<Agreement>,
    pub services: Vec<Service>,
    /// If the domains have one, the federation's `name` is scoped.
    pub scope: Option<&'static str>,
}

#[derive(Clone, Debug)]
pub struct World {
    pub attributes: Vec<Attribute>,
    pub domains: Vec<Domain>,
    /// How the reference takes what is not known: imported services' rules, and the credentials
    /// of which nothing is said.
    pub doubts_refuse: bool,
}

impl Target {
    pub fn service_name(self) -> String {
        format!("D{}/s{}", self.domain, self.service)
    }

    pub fn action_name(self) -> String {
        format!("a{}", self.action)
    }
}

impl Condition {
    pub fn text(&self) -> String {
        format!("{}{}{}", self.0, self.1, self.2)
    }
}

pub fn texts(token: &Token) -> Vec<String> {
    token.iter().map(|(attribute, value)| format!("{attribute}={value}")).collect()
}

pub fn parse(claims: &[String]) -> Token {
    claims
        .iter()
        .map(|claim| claim.split_once('=').unwrap())
        .map(|(a, v)| (a.to_owned(), v.to_owned()))
        .collect()
}

fn when(conditions: &[Condition]) -> String {
    format!("when = {:?}", conditions.iter().map(Condition::text).collect::<Vec<_>>())
}

fn tables<T>(key: &str, items: impl IntoIterator<Item = T>, spell: impl Fn(T) -> String) -> String {
    format!(
        "{key} = [\n{}]\n",
        items.into_iter().fold(String::new(), |all, item| all + "  { " + &spell(item) + " },\n")
    )
}

fn rows(key: &str, rows: &[Row]) -> String {
    tables(key, rows, |Row { when: all, grant }| match grant {
        Condition(name, " as ", value) => {
            format!("{}, grant = {name:?}, value = {value:?}", when(all))
        }
        _ => format!("{}, grant = {:?}", when(all), grant.text()),
    })
}

fn attributes(attributes: &[Attribute], owner: &str) -> String {
    tables("attributes", attributes, |Attribute { name, integer, values, source }| {
        let values =
            values.as_ref().map(|values| format!(", values = {values:?}")).unwrap_or_default();
        let kind = if *integer { "integer" } else { "text" };
        format!(
            "name = {name:?}, uri = \"{owner}:{name}\", type = {kind:?}, source = {source:?}{values}"
        )
    })
}

fn action(target: Target) -> String {
    format!("service = {:?}, action = {:?}", target.service_name(), target.action_name())
}

fn until(has_ended: bool) -> &'static str {
    if has_ended { "until = 2020-01-01" } else { "until = 2090-01-01" }
}

impl World {
    pub fn service(&self, target: Target) -> &Service {
        &self.domains[target.domain].services[target.service]
    }

    pub fn targets(&self) -> Vec<Target> {
        let mut all = Vec::new();
        for (domain, own) in self.domains.iter().enumerate() {
            for (service, own) in own.services.iter().enumerate() {
                all.extend((0..own.actions).map(|action| Target { domain, service, action }));
            }
        }
        all
    }

    pub fn description(&self) -> String {
        let mut text = "format = 1\n[federation]\nname = \"F\"\ntoken_service = \"urn:sts\"\ndialect = \"urn:dialect\"\n".to_owned();
        text += &attributes(&self.attributes, "fed");
        if self.domains[0].scope.is_some() {
            text = text.replace("\"fed:name\"", "\"fed:name\", scoped = true");
        }
        for (index, domain) in self.domains.iter().enumerate() {
            writeln!(text, "[[domains]]\nname = \"D{index}\"").unwrap();
            text.extend(domain.scope.map(|scope| format!("scopes = [{scope:?}]\n")));
            text += &attributes(&domain.attributes, "own");
            text += &(rows("derive", &domain.derive)
                + &rows("outbound", &domain.outbound)
                + &rows("inbound", &domain.inbound));
            writeln!(
                text,
                "conflicts = {:?}",
                domain.conflicts.iter().map(texts).collect::<Vec<_>>()
            )
            .unwrap();
            text += &tables("users", domain.users.iter().enumerate(), |(n, holds)| {
                format!("name = \"u{n}\", holds = {:?}", texts(holds))
            });
            text += &tables("authorize", &domain.authorize, |(target, all)| {
                format!("{}, {}", action(*target), when(all))
            });
            text += &tables("loans", &domain.loans, |loan| {
                format!(
                    "from = \"u{}\", to = \"u{}\", {}, {}",
                    loan.from,
                    loan.to,
                    action(loan.target),
                    until(loan.has_ended)
                )
            });
            for agreement in &domain.agreements {
                let entrusts: Vec<_> =
                    agreement.entrusts.iter().map(|service| format!("s{service}")).collect();
                let (from, until) = (agreement.from, until(agreement.has_ended));
                writeln!(text, "[[domains.agreements]]\nfrom = \"D{from}\"\nentrusts = {entrusts:?}\nterms = {{ {until} }}").unwrap();
                text += &rows("rows", &agreement.rows);
            }
            for (number, service) in domain.services.iter().enumerate() {
                text += &service.description(index, number);
            }
        }
        text
    }
}

impl Service {
    fn description(&self, domain: usize, number: usize) -> String {
        let actions: Vec<_> = (0..self.actions).map(|action| format!("a{action}")).collect();
        let only = |key: &str, action: &Option<usize>| {
            action.map(|action| format!("{key} = \"a{action}\", ")).unwrap_or_default()
        };
        let contract = self
            .contract
            .as_ref()
            .map(|_| format!("contract = \"{domain} {number}\"\n"))
            .unwrap_or_default();
        let contract =
            contract + if self.imported { "imported = { from = 'proposal' }\n" } else { "" };
        let said = CREDENTIALS.iter().zip(self.partners_have);
        let said =
            Vec::from_iter(said.filter_map(|((kind, _), has)| Some(format!("{kind} = {}", has?))));
        let contract = format!("{contract}partners_have = {{ {} }}\n", said.join(", "));
        let (promoted, holds) = (self.promoted, texts(&self.holds));
        format!(
            "[[domains.services]]\nname = \"s{number}\"\npromoted = {promoted}\nactions = {actions:?}\nholds = {holds:?}\n{contract}"
        ) + &tables("permit", &self.permit, |(action, all)| only("action", action) + &when(all))
            + &tables("calls", &self.calls, |(on, target, as_self)| {
                format!(
                    "{}{}, as = {:?}",
                    only("on", on),
                    action(*target),
                    if *as_self { "self" } else { "requester" }
                )
            })
    }

    pub fn policy(&self) -> String {
        let owner = if self.imported { "fed" } else { "own" };
        let claim = |Condition(name, operator, value): &Condition| {
            let values =
                String::from_iter(value.split('|').map(|it| format!("<c:Value>{it}</c:Value>")));
            let constrained = |test| {
                format!("<c:ConstrainedValue><c:{test}>{values}</c:{test}></c:ConstrainedValue>")
            };
            let inside = match *operator {
                "" => String::new(),
                "=" => values.clone(),
                "|" => constrained("ValueOneOf"),
                "<" => constrained("ValueLessThan"),
                "<=" => constrained("ValueLessThanOrEqual"),
                ">" => constrained("ValueGreaterThan"),
                _ => constrained("ValueGreaterThanOrEqual"),
            };
            format!("<c:ClaimType Uri='{owner}:{name}'>{inside}</c:ClaimType>")
        };
        let alternative = |(index, claims): (usize, &Vec<Condition>)| {
            let besides = self.besides.get(index).copied().unwrap_or_default();
            let claims = String::from_iter(claims.iter().map(claim));
            let token = format!("<sp:IssuedToken><t:Claims>{claims}</t:Claims></sp:IssuedToken>");
            let others = CREDENTIALS.iter().zip(besides.demands).filter(|(_, is_so)| *is_so);
            let others = String::from_iter(others.map(|((_, name), _)| format!("<sp:{name}/>")));
            format!("<p:All>{}{others}</p:All>", if besides.is_all { "" } else { &token })
        };
        let missing = "<p:PolicyReference URI='#Missing'/>";
        format!(
            "<p:Policy xmlns:p='http://www.w3.org/ns/ws-policy' xmlns:c='urn:claims' \
             xmlns:sp='http://docs.oasis-open.org/ws-sx/ws-securitypolicy/200702' \
             xmlns:t='http://docs.oasis-open.org/ws-sx/ws-trust/200512'><p:ExactlyOne>{}</p:ExactlyOne></p:Policy>",
            self.contract.iter().flatten().enumerate().map(alternative).collect::<String>()
                + if self.is_partly_known { missing } else { "" }
        )
    }
}
