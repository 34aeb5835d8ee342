//! `federation.lp`: facts and rules from which clingo derives the matrix.

use std::sync::Arc;

use jiff::Timestamp;
use jiff::civil::Date;
use jiff::tz::TimeZone;
use petgraph::algo::kosaraju_scc;
use petgraph::graph::DiGraph;

use crate::analysis::access::{Access, Guard};
use crate::analysis::logic::Atom;
use crate::base::{Keyword, Result};
use crate::formats::export::builder::ExportBuilder;
use crate::formats::export::checks::{Accepts, Check, Logic};
use crate::formats::export::exporter::{ExportFormatInfo, ExportKind, Exporter};
use crate::formats::held::NotHeld;
use crate::model::*;

pub(crate) const DATALOG: Exporter = Exporter {
    info: ExportFormatInfo {
        title: "Datalog",
        kind: ExportKind::Model,
        purpose: "The matrix, for clingo",
        writes: "Facts and rules for clingo, as DIR/federation.lp",
        usage: "Run clingo federation.lp to derive who is permitted what. Add a user as facts, \
            and run it again. It has every domain's rules, and the chosen domain's users.",
        tested: Some("clingo."),
    },
    write,
    of_agreements: None,
};

fn write(draft: &mut ExportBuilder, logic: &Logic) -> Result<()> {
    let (fed, guards) = (logic.fed, draft.access.guards());
    let now = draft.now;
    let today = TimeZone::UTC.to_datetime(now).date();
    let mut program =
        Listing { logic, now, remaining: draft.access.without_ended(now)?, text: String::new() };
    program.comment(format!(
        "{}: who may call what. Run `clingo federation.lp`.",
        fed.settings().name
    ));
    program.comment(
        "As in Entente's matrix, request conditions and terms other than `until` are taken as met.",
    );
    program.comment(
        "Agreements and loans count on this day, unless another is given with `-c today=YYYYMMDD`.",
    );
    NotHeld::among(fed, None).note_on_model().into_iter().for_each(|note| program.comment(note));
    program.line(format!("#const today = {}.", day_number(today)));
    program.section("Users. Add one with the same two kinds of fact; numbers too go in quotes.");
    for (id, _) in fed.all::<User>().filter(|(_, user)| draft.covers(user.domain)) {
        program.resident("user", "holds", id);
    }
    program.section("Attributes: those that users hold, and the values that each may have.");
    fed.all::<Attribute>().for_each(|(_, attribute)| program.attribute(attribute));
    program.section("Rows.");
    for (_, row) in fed.all::<Row>() {
        program.row(row)?;
    }
    program.section("Domains, agreements, conflicts, authorize rules and loans.");
    for (id, record) in &fed.records {
        program.relation(*id, record)?;
    }
    program.section("Services.");
    program.services(draft, &guards)?;
    program.text += concat!("\n", include_str!("engine.lp"));
    let is_integer = |(_, it): (Id, &Attribute)| it.value_type == ValueType::Integer;
    if fed.all::<Attribute>().any(is_integer) {
        program.text += include_str!("integers.lp");
        draft.note("Integers are compared by a few lines of Lua, so clingo must be built with it.");
    }
    draft.note(
        "As in the matrix, request conditions and terms other than `until` are taken as met.",
    );
    draft.note_imported(guards.iter().map(|guard| guard.service));
    draft.file(None, "federation.lp", program.text);
    Ok(())
}

fn quoted(text: &str) -> String {
    format!("\"{}\"", text.replace('\\', "\\\\").replace('"', "\\\"").replace('\n', "\\n"))
}

fn day_number(day: Date) -> i32 {
    i32::from(day.year()) * 10_000 + i32::from(day.month()) * 100 + i32::from(day.day())
}

/// For each action, the number of its cycle of calls made as the requester.
fn cycles(guards: &[Guard]) -> Vec<usize> {
    let mut graph: DiGraph<(), (), usize> = DiGraph::default();
    guards.iter().for_each(|_| _ = graph.add_node(()));
    for (caller, guard) in guards.iter().enumerate() {
        let passing_on = guard.calls.iter().filter(|(_, made_as)| *made_as == CallAs::Requester);
        graph.extend_with_edges(passing_on.map(|&(callee, _)| (caller, callee)));
    }
    let mut numbers = vec![0; guards.len()];
    for (number, group) in kosaraju_scc(&graph).into_iter().enumerate() {
        group.into_iter().for_each(|node| numbers[node.index()] = number);
    }
    numbers
}

struct Listing<'a> {
    logic: &'a Logic<'a>,
    now: Timestamp,
    /// The federation without the agreements that have ended, if any has.
    remaining: Option<Arc<Access>>,
    text: String,
}

impl Listing<'_> {
    fn line(&mut self, line: String) {
        self.text += &line;
        self.text.push('\n');
    }

    fn comment(&mut self, text: impl AsRef<str>) {
        self.line(format!("% {}", text.as_ref().replace(char::is_control, " ")));
    }

    fn section(&mut self, title: &str) {
        self.line(format!("\n% ---- {title}"));
    }

    fn name(&self, id: Id) -> String {
        quoted(&self.logic.fed.name_of(id))
    }

    /// `head` holds if `scope` does and the token `T` meets the atoms. If it never can, nothing is said.
    fn rule(&mut self, head: &str, scope: &str, atoms: &[Atom]) {
        if let Some(checks) = self.logic.checks(atoms) {
            let literals = checks.iter().enumerate().map(|(at, it)| literal(it, at));
            let body: String = literals.map(|literal| format!(", {literal}")).collect();
            self.line(format!("{head} :- {scope}{body}."));
        }
    }

    /// A token holds only values that its attribute allows, so a bare attribute needs no list.
    fn rule_with(&mut self, head: &str, scope: &str, conditions: &[Condition]) {
        let (bare, valued): (Vec<_>, Vec<_>) =
            conditions.iter().partition(|it| it.test == Test::Any);
        let bare = bare.iter().map(|it| format!(", has(T,{},_)", self.name(it.attribute)));
        let scope = scope.to_owned() + &bare.collect::<String>();
        let atoms: Vec<Atom> = valued.iter().map(|it| self.logic.program.atom(it)).collect();
        self.rule(head, &scope, &atoms);
    }

    fn resident(&mut self, kind: &str, holds: &str, id: Id) {
        let (fed, name) = (self.logic.fed, self.name(id));
        let domain = self.name(fed.domain_of(id).unwrap_or(Id::SETTINGS));
        self.line(format!("{kind}({name},{domain})."));
        for Claim { attribute, value } in fed.holds_of(id) {
            self.line(format!("{holds}({name},{},{}).", self.name(*attribute), quoted(value)));
        }
    }

    fn key(&self, attribute: &Attribute) -> String {
        let owner = attribute.owner.map_or_else(|| "federation".to_owned(), |id| self.name(id));
        format!("{owner},{}", quoted(&attribute.name))
    }

    fn attribute(&mut self, attribute: &Attribute) {
        let key = self.key(attribute);
        if attribute.owner.is_some() && attribute.source == Source::User {
            self.line(format!("held({key})."));
        }
        match &attribute.values {
            Some(values) => {
                values.iter().for_each(|it| self.line(format!("listed({key},{}).", quoted(it))));
            }
            None => self.line(format!("open({key},{}).", attribute.value_type.word())),
        }
    }

    /// Reads the token `T`, and grants to the one that the table makes of it.
    fn row(&mut self, row: &Row) -> Result<()> {
        let (fed, holder) = (self.logic.fed, self.name(row.table.holder()));
        let (made, mut scope) = match row.table {
            Table::Derive(_) => ("T".to_owned(), format!("in(T,{holder})")),
            Table::Outbound(_) => ("outbound(T)".to_owned(), format!("leaves(T,{holder})")),
            Table::Inbound(_) => {
                (format!("inbound(T,{holder})"), format!("in(inbound(T,{holder}),{holder})"))
            }
            Table::Agreement(id) => {
                let agreement: &Agreement = fed.require(id)?;
                let (to, from) = (self.name(agreement.domain), self.name(agreement.from));
                (format!("direct(T,{to})"), format!("in(direct(T,{to}),{to}), in(T,{from})"))
            }
        };
        let granted: &Attribute = fed.require(row.grant.attribute)?;
        let (value, conditions) = match (&row.grant.value, row.when.as_slice()) {
            (None, [copied, rest @ ..]) => {
                scope += &format!(", has(T,{},V)", self.name(copied.attribute));
                if granted.values.is_some() {
                    scope += &format!(", listed({},V)", self.key(granted));
                }
                ("V".to_owned(), rest)
            }
            (value, all) => (quoted(value.as_deref().unwrap_or_default()), all),
        };
        let head = format!("has({made},{},{value})", quoted(&granted.name));
        self.rule_with(&head, &scope, conditions);
        Ok(())
    }

    fn relation(&mut self, id: Id, record: &Record) -> Result<()> {
        let fed = self.logic.fed;
        let targets = |service: Id, action: &Option<String>| -> Result<Vec<String>> {
            let name = fed.action_of(service, action.as_deref())?;
            let actions = fed.actions_of(fed.require(service)?).unwrap_or_default().into_iter();
            let meant = actions.filter(|action| fed.stands_for(service, name, action));
            Ok(meant
                .map(|it| format!("{},{}", quoted(&fed.name_of(service)), quoted(it)))
                .collect())
        };
        match record {
            Record::Domain(_) => self.line(format!("domain({}).", self.name(id))),
            Record::Agreement(Agreement { domain, from, entrusts, terms }) => {
                let (lasts, from) = (self.while_lasting(terms)?, self.name(*from));
                if self.logic.program.tables.contains_key(&Table::Agreement(id)) {
                    self.line(format!("has_rows({},{from}){lasts}.", self.name(*domain)));
                }
                for &service in entrusts {
                    self.line(format!("entrusts({},{from}){lasts}.", self.name(service)));
                }
            }
            Record::Conflict(Conflict { domain, claims }) => {
                let claims: Vec<Condition> = claims.iter().map(Condition::from).collect();
                let scope = format!("in(T,{})", self.name(*domain));
                self.rule_with("breaks_conflict(T)", &scope, &claims);
            }
            Record::Authorization(Authorization { domain, service, action, when }) => {
                for target in targets(*service, action)? {
                    let scope = format!("in(T,{})", self.name(*domain));
                    self.rule_with(&format!("authorized(T,{target})"), &scope, when);
                }
            }
            Record::Loan(Loan { from, to, service, action, until }) => {
                let (from, to) = (self.name(*from), self.name(*to));
                for lent in targets(*service, action)? {
                    self.line(format!("loan({from},{to},{lent},{}).", day_number(*until)));
                }
            }
            _ => {}
        }
        Ok(())
    }

    /// `today` is a day in UTC, so the last day moves by as much as the terms' zone is off it now.
    fn while_lasting(&self, terms: &Terms) -> Result<String> {
        let Some(until) = terms.until else { return Ok(String::new()) };
        let [here, there] =
            [TimeZone::UTC, terms.time_zone()?].map(|zone| zone.to_datetime(self.now).date());
        Ok(format!(" :- today <= {}", day_number(until.saturating_add(here - there))))
    }

    fn services(&mut self, draft: &mut ExportBuilder, guards: &[Guard]) -> Result<()> {
        let cycles = cycles(guards);
        for (index, guard) in guards.iter().enumerate() {
            let (service, name) =
                (self.logic.fed.require::<Service>(guard.service)?, self.name(guard.service));
            if index == 0 || guards[index - 1].service != guard.service {
                self.text.push('\n');
                self.resident("service", "service_holds", guard.service);
                let marks = [
                    ("promoted", service.promoted),
                    ("imported", guard.is_imported),
                    ("partly_known", !guard.is_understood),
                ];
                for (mark, _) in marks.into_iter().filter(|(_, is_so)| *is_so) {
                    self.line(format!("{mark}({name})."));
                }
            }
            let target = self.target(guard);
            self.line(format!("action({target})."));
            if !guard.is_imported {
                self.admission(draft, service, guard);
            }
            for (number, &(callee, made_as)) in guard.calls.iter().enumerate() {
                let crosses = made_as == CallAs::Requester && guards[callee].domain != guard.domain;
                if crosses && cycles[index] == cycles[callee] {
                    self.cycle_call(draft, &format!("c({index},{number})"), guard, callee, guards);
                } else {
                    let called = self.target(&guards[callee]);
                    self.line(format!("calls({target},{called},{}).", made_as.word()));
                }
            }
        }
        Ok(())
    }

    fn target(&self, guard: &Guard) -> String {
        format!("{},{}", self.name(guard.service), quoted(guard.action))
    }

    fn admission(&mut self, draft: &mut ExportBuilder, service: &Service, guard: &Guard) {
        let target = self.target(guard);
        let scope = format!("arrives(T,{target})");
        let heads = ["meets_contract", "meets_contract_at_home"];
        for (head, sets) in heads.into_iter().zip(draft.contract_of(guard)) {
            sets.iter().for_each(|set| self.rule(&format!("{head}(T,{target})"), &scope, set));
        }
        for rule in &guard.rules {
            let (request, claims): (Vec<_>, Vec<_>) =
                (service.permit[rule.index].when.iter().cloned())
                    .partition(|condition| self.logic.program.is_request(condition.attribute));
            if !request.is_empty() {
                self.comment(format!("Taken as met: {}", self.logic.fed.conditions_text(&request)));
            }
            self.rule_with(&format!("meets_rule(T,{target})"), &scope, &claims);
        }
    }

    /// A token that goes round domains would get a new name at every turn, and clingo would never
    /// end. So such a call is stated by what it demands of the token, which is finite.
    fn cycle_call(
        &mut self,
        draft: &mut ExportBuilder,
        key: &str,
        guard: &Guard,
        callee: usize,
        guards: &[Guard],
    ) {
        let demand =
            self.remaining.as_deref().unwrap_or(draft.access).chain_demand(guard.domain, callee);
        let Some(demand) = draft.within_limits(guard.service, demand) else { return };
        let (target, called) = (self.target(guard), self.target(&guards[callee]));
        self.comment(format!("The call to {called} is in a cycle across domains. It demands:"));
        self.line(format!("cycle_call({target},{key})."));
        for (number, part) in demand.parts().iter().enumerate() {
            self.line(format!("cycle_demand({key},{number})."));
            for set in part.sets() {
                let head = format!("meets_demand(T,{key},{number})");
                self.rule(&head, &format!("runs(T,{target})"), set);
            }
        }
        draft.note(
            "Calls that form a cycle across domains are written as what they demand of a token. \
             Added users are decided exactly, but rows changed in the file do not reach those calls.",
        );
    }
}

/// `at` keeps the variables of one rule apart.
fn literal(check: &Check, at: usize) -> String {
    let has = |value: &str| format!("has(T,{},{value})", quoted(&check.attribute.name));
    let variable = format!("V{at}");
    let compared = |operator: &str, bound: &i64| {
        format!("{}, @compare({variable},\"{bound}\") {operator} 0", has(&variable))
    };
    match &check.accepts {
        Accepts::Any => has("_"),
        Accepts::OneOf(values) if values.len() == 1 => has(&quoted(&values[0])),
        Accepts::OneOf(values) => {
            has(&format!("({})", values.iter().map(|it| quoted(it)).collect::<Vec<_>>().join(";")))
        }
        Accepts::AtLeast(low) => compared(">=", low),
        Accepts::AtMost(high) => compared("<=", high),
    }
}
