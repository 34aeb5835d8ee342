//! The model, read literally: every holder is listed and every call is followed.

use std::collections::BTreeSet;

use crate::random::{INTEGERS, TEXTS};
use crate::world::*;

/// `None` takes request conditions and terms as met.
pub type Request<'a> = Option<&'a Token>;

pub fn holds(token: &Token, Condition(name, operator, wanted): &Condition) -> bool {
    let number = |text: &str| text.parse::<i64>().unwrap();
    token.iter().filter(|(attribute, _)| attribute == name).any(|(_, value)| match *operator {
        "" => true,
        "=" => value == wanted,
        "|" => wanted.split('|').any(|one| one == value),
        " like " => is_like(value, wanted),
        "<" => number(value) < number(wanted),
        "<=" => number(value) <= number(wanted),
        ">" => number(value) > number(wanted),
        _ => number(value) >= number(wanted),
    })
}

fn matches(pattern: &str, value: &str) -> bool {
    match pattern.split_once('*') {
        None => pattern == value,
        Some((start, rest)) => value
            .strip_prefix(start)
            .is_some_and(|tail| (0..=tail.len()).any(|cut| matches(rest, &tail[cut..]))),
    }
}

fn is_like(value: &str, pattern: &str) -> bool {
    if let Some(pattern) = pattern.strip_suffix(" ignoring case") {
        return is_like(&value.to_lowercase(), pattern);
    }
    let (like, except) = pattern.split_once(" except ").unwrap_or((pattern, ""));
    like.split(", ").any(|item| matches(item.trim_matches('"'), value)) && !matches(except, value)
}

fn filled(template: &str, pattern: &str, value: &str) -> String {
    if !template.contains('*') {
        return template.replace("{}", value);
    }
    let (start, end) = pattern.split(' ').next().unwrap().split_once('*').unwrap();
    template.replace("{*}", &value[start.len()..value.len() - end.len()])
}

pub fn all_hold(token: &Token, conditions: &[Condition]) -> bool {
    conditions.iter().all(|condition| holds(token, condition))
}

pub fn allows(attributes: &[Attribute], (name, value): &Claim) -> bool {
    attributes.iter().any(|own| {
        own.name == name && own.values.as_ref().is_none_or(|values| values.contains(value))
    })
}

pub fn apply(rows: &[Row], token: &Token, target: &[Attribute]) -> Token {
    let mut result = Token::new();
    for Row { when, grant } in rows.iter().filter(|row| all_hold(token, &row.when)) {
        if grant.1 != "=" {
            let taken =
                token.iter().filter(|&claim| holds(&Token::from([claim.clone()]), &when[0]));
            let template = if grant.1.is_empty() { "{}" } else { &grant.2 };
            let values = taken.map(|(_, value)| filled(template, &when[0].2, value));
            result.extend(values.filter(|it| !it.is_empty()).map(|it| (grant.0.to_owned(), it)));
        } else {
            result.insert((grant.0.to_owned(), grant.2.clone()));
        }
    }
    result.retain(|claim| allows(target, claim));
    result
}

pub fn values_of(attribute: &Attribute) -> Vec<String> {
    let all = if attribute.integer { &INTEGERS[..] } else { &TEXTS[..] };
    attribute.values.clone().unwrap_or_else(|| all.iter().map(|value| value.to_string()).collect())
}

pub fn subsets(token: &Token) -> Vec<Token> {
    (0..1 << token.len())
        .map(|bits| {
            token
                .iter()
                .enumerate()
                .filter(|(n, _)| bits >> n & 1 == 1)
                .map(|(_, c)| c.clone())
                .collect()
        })
        .collect()
}

impl Domain {
    pub fn close(&self, token: &Token) -> Token {
        let more = token | &apply(&self.derive, token, &self.attributes);
        if more == *token { more } else { self.close(&more) }
    }

    pub fn is_possible(&self, holder: &Token) -> bool {
        let closed = self.close(holder);
        let is_single =
            |own: &Attribute| holder.iter().filter(|(name, _)| name == own.name).count() < 2;
        let users: Vec<Attribute> =
            self.attributes.iter().filter(|own| own.source == "user").cloned().collect();
        holder.iter().all(|claim| allows(&users, claim))
            && users.iter().filter(|own| own.integer).all(is_single)
            && !self.conflicts.iter().any(|conflict| conflict.is_subset(&closed))
    }

    pub fn holders(&self) -> Vec<Token> {
        let users = self.attributes.iter().filter(|attribute| attribute.source == "user");
        let claims = users
            .flat_map(|own| values_of(own).into_iter().map(|value| (own.name.to_owned(), value)));
        subsets(&claims.collect()).into_iter().filter(|holder| self.is_possible(holder)).collect()
    }

    fn authorizes(&self, target: Target, token: &Token) -> bool {
        self.authorize.iter().any(|(own, when)| *own == target && all_hold(token, when))
    }

    pub fn has_loan(&self, user: usize, target: Target) -> bool {
        let loans: Vec<&Loan> =
            self.loans.iter().filter(|loan| loan.to == user && !loan.has_ended).collect();
        let pooled = self.close(
            &loans.iter().fold(self.users[user].clone(), |all, loan| &all | &self.users[loan.from]),
        );
        loans.iter().any(|loan| {
            loan.target == target && self.authorizes(target, &self.close(&self.users[loan.from]))
        }) && !self.conflicts.iter().any(|conflict| conflict.is_subset(&pooled))
    }
}

impl Service {
    /// Whether partners have what an alternative demands besides claims; `None` if it is not said.
    pub fn partners_can_meet(&self, alternative: usize) -> Option<bool> {
        let Besides { demands, is_all } =
            self.besides.get(alternative).copied().unwrap_or_default();
        let said = Vec::from_iter(
            (0..2).filter(|&kind| demands[kind]).map(|kind| self.partners_have[kind]),
        );
        match (said.contains(&Some(false)), said.contains(&None)) {
            (false, false) => Some(true),
            (false, true) if !is_all => None,
            _ => Some(false),
        }
    }
}

impl World {
    /// As the matrix sees it.
    pub fn without_ended(&self) -> Self {
        let mut world = self.clone();
        world.domains.iter_mut().for_each(|domain| domain.agreements.retain(|it| !it.has_ended));
        world
    }

    /// Every token that some member's rows could give: an integer attribute may have several values.
    pub fn federated_tokens(&self) -> Vec<Token> {
        let claims = (self.attributes.iter())
            .flat_map(|own| values_of(own).into_iter().map(|value| (own.name.to_owned(), value)));
        subsets(&claims.collect())
    }

    /// With one more domain, the last, which has no agreements and sends its people's claims as
    /// they are.
    pub fn with_any_member(&self) -> Self {
        let copy = |own: &Attribute| {
            let all = Condition(own.name, "", String::new());
            Row { when: vec![all.clone()], grant: all }
        };
        let (mut world, outbound) = (self.clone(), self.attributes.iter().map(copy).collect());
        world.domains.push(Domain { outbound, ..Domain::default() });
        world
    }

    pub fn federated(&self, from: usize, token: &Token) -> Token {
        let Domain { outbound, scope, .. } = &self.domains[from];
        let mut sent = apply(outbound, token, &self.attributes);
        sent.retain(|(name, value)| {
            name != "name" || scope.is_none_or(|it| value.ends_with(&format!("@{it}")))
        });
        sent
    }

    pub fn through_federation(&self, from: usize, to: usize, token: &Token) -> Token {
        let to = &self.domains[to];
        to.close(&apply(&to.inbound, &self.federated(from, token), &to.attributes))
    }

    pub fn by_agreement(&self, from: usize, to: usize, token: &Token) -> Option<Token> {
        let to = &self.domains[to];
        let agreement = to
            .agreements
            .iter()
            .find(|agreement| agreement.from == from && !agreement.rows.is_empty())?;
        Some(to.close(&apply(&agreement.rows, token, &to.attributes)))
    }

    /// The token in the callee's domain, for each route that admits the call.
    pub fn admissions(
        &self,
        from: usize,
        token: &Token,
        target: Target,
        request: Request,
        has_loan: bool,
    ) -> Vec<Token> {
        let (provider, service) = (&self.domains[target.domain], self.service(target));
        let agreement = provider
            .agreements
            .iter()
            .find(|own| own.from == from && !(own.has_ended && request.is_some()));
        let meets_contract = |token: &Token| {
            service.contract.as_ref().is_none_or(|alternatives| {
                alternatives.iter().enumerate().any(|(index, claims)| {
                    let has_the_rest = from == target.domain
                        || service.partners_can_meet(index).unwrap_or(!self.doubts_refuse);
                    has_the_rest && all_hold(token, claims)
                })
            })
        };
        let mut tokens = Vec::new();
        if service.is_partly_known || (service.imported && self.doubts_refuse) {
            return tokens;
        } else if from == target.domain {
            tokens.push(token.clone());
        } else {
            let is_stopped = service.imported && !meets_contract(&self.federated(from, token));
            tokens.extend(
                (service.promoted && !is_stopped)
                    .then(|| self.through_federation(from, target.domain, token)),
            );
            tokens.extend(agreement.and_then(|_| self.by_agreement(from, target.domain, token)));
        }
        tokens.retain(|token| {
            let is_met = |condition: &Condition| match condition.0 {
                "load" => request.is_none_or(|request| holds(request, condition)),
                _ => holds(token, condition),
            };
            service.imported
                || meets_contract(token)
                    && service.permit.iter().any(|(action, when)| {
                        action.is_none_or(|own| own == target.action) && when.iter().all(is_met)
                    })
        });
        if agreement.is_some_and(|own| own.entrusts.contains(&target.service))
            && (has_loan || self.domains[from].authorizes(target, token))
        {
            tokens.push(provider.close(&Token::new()));
        }
        tokens
    }

    /// `holder` is not closed yet.
    pub fn permits(
        &self,
        from: usize,
        holder: &Token,
        target: Target,
        request: Request,
        has_loan: bool,
    ) -> bool {
        let admissions =
            self.admissions(from, &self.domains[from].close(holder), target, request, has_loan);
        admissions.iter().any(|token| self.calls_succeed(token, target, request, &mut Vec::new()))
    }

    fn calls_succeed(
        &self,
        token: &Token,
        caller: Target,
        request: Request,
        open: &mut Vec<(Target, Token)>,
    ) -> bool {
        if open.contains(&(caller, token.clone())) {
            return true;
        }
        open.push((caller, token.clone()));
        let service = self.service(caller);
        let own = self.domains[caller.domain].close(&service.holds);
        let succeed =
            service.calls.iter().filter(|(on, ..)| on.is_none_or(|on| on == caller.action)).all(
                |&(_, callee, as_self)| {
                    let admissions = self.admissions(
                        caller.domain,
                        if as_self { &own } else { token },
                        callee,
                        request,
                        false,
                    );
                    admissions.iter().any(|token| self.calls_succeed(token, callee, request, open))
                },
            );
        open.pop();
        succeed
    }

    /// Every token that a holder can have in every domain, their own at home included.
    pub fn exchanges(&self, origin: usize, holder: &Token) -> BTreeSet<(usize, Token)> {
        let (mut seen, mut pending) =
            (BTreeSet::new(), vec![(origin, self.domains[origin].close(holder))]);
        while let Some((from, token)) = pending.pop() {
            // Templates can make values grow without end.
            let is_short = token.iter().all(|(_, value)| value.len() < 12);
            if is_short && seen.len() < 2000 && seen.insert((from, token.clone())) {
                for to in 0..self.domains.len() {
                    pending.push((to, self.through_federation(from, to, &token)));
                    pending.extend(self.by_agreement(from, to, &token).map(|token| (to, token)));
                }
            }
        }
        seen
    }

    /// All the claims that a holder can come to have in one domain.
    pub fn gathered(&self, origin: usize, holder: &Token, domain: usize) -> Token {
        gathered(&self.exchanges(origin, holder), domain)
    }
}

pub fn gathered(exchanges: &BTreeSet<(usize, Token)>, domain: usize) -> Token {
    exchanges
        .iter()
        .filter(|(at, _)| *at == domain)
        .flat_map(|(_, token)| token.iter().cloned())
        .collect()
}
