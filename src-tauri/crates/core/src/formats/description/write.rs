//! From records to TOML: one row to a line, so that a change reads well as a diff.

use std::fmt::Display;

use rustc_hash::FxHashMap;
use toml_writer::{ToTomlValue, TomlStringBuilder};

use super::version::FORMAT;
use crate::base::Keyword;
use crate::model::*;

/// The description. `contract_path` says where each service's contract will be found.
pub fn write(fed: &Federation, contract_path: &dyn Fn(Id) -> Option<String>) -> String {
    let mut writer = Writer {
        fed,
        text: String::new(),
        comments: FxHashMap::default(),
        members: FxHashMap::default(),
    };
    for (&id, record) in &fed.records {
        match &**record {
            Record::Comment(comment) => {
                writer.comments.entry(comment.about).or_default().push(&comment.text)
            }
            Record::Row(row) => {
                writer.members.entry(Some(row.table.holder())).or_default().push(id)
            }
            _ => writer.members.entry(fed.domain_of(id)).or_default().push(id),
        }
    }
    writer.head();
    for (id, domain) in fed.all::<Domain>() {
        writer.domain(id, domain, contract_path);
    }
    for (id, test) in fed.all::<Expectation>() {
        writer.section(id, "[[expect]]", writer.expectation(test));
    }
    for (id, accepted) in fed.all::<Acceptance>() {
        writer.section(id, "[[accept]]", writer.acceptance(accepted));
        if let Some(scope) = &accepted.covers {
            let lines = writer.scope(scope).0.into_iter().map(|line| line + "\n");
            writer.text += &format!("\n[accept.covers]\n{}", String::from_iter(lines));
        }
    }
    writer.text
}

fn quoted(text: impl AsRef<str>) -> String {
    TomlStringBuilder::new(text.as_ref()).as_basic().to_toml_value()
}

fn list(items: impl IntoIterator<Item = impl AsRef<str>>) -> String {
    format!("[{}]", items.into_iter().map(quoted).collect::<Vec<_>>().join(", "))
}

/// Keys with their values, already spelled as TOML.
#[derive(Default)]
struct Pairs(Vec<String>);

fn pair(key: &str, value: impl AsRef<str>) -> Pairs {
    Pairs::default().text(key, value)
}

impl Pairs {
    fn raw(mut self, key: &str, value: Option<impl Display>) -> Self {
        self.0.extend(value.map(|value| format!("{key} = {value}")));
        self
    }

    fn text(self, key: &str, value: impl AsRef<str>) -> Self {
        self.optional(key, Some(value))
    }

    fn optional(self, key: &str, value: Option<impl AsRef<str>>) -> Self {
        self.raw(key, value.map(quoted))
    }

    fn word<K: Keyword>(self, key: &str, value: K, default: K) -> Self {
        self.optional(key, (value != default).then(|| value.word()))
    }

    /// Left out if it is empty.
    fn list(self, key: &str, items: impl IntoIterator<Item = impl AsRef<str>>) -> Self {
        self.raw(key, Some(list(items)).filter(|list| list != "[]"))
    }

    fn tables(self, key: &str, items: impl Iterator<Item = Self>) -> Self {
        let lines: String = items.map(|item| format!("  {},\n", item.inline())).collect();
        self.raw(key, (!lines.is_empty()).then(|| format!("[\n{lines}]")))
    }

    fn inline(self) -> String {
        format!("{{ {} }}", self.0.join(", "))
    }
}

struct Writer<'a> {
    fed: &'a Federation,
    text: String,
    comments: FxHashMap<Id, Vec<&'a str>>,
    /// The records of each domain and the rows of each agreement; `None` is the federation.
    members: FxHashMap<Option<Id>, Vec<Id>>,
}

impl<'a> Writer<'a> {
    fn comments(&self, id: Id, indent: &str) -> String {
        let comments = self.comments.get(&id).into_iter().flatten();
        comments.map(|comment| format!("{indent}#{comment}\n")).collect()
    }

    fn section(&mut self, id: Id, header: &str, pairs: Pairs) {
        let comments = if id == Id::SETTINGS { String::new() } else { self.comments(id, "") };
        self.text += &format!("\n{comments}{header}\n{}\n", pairs.0.join("\n"));
    }

    fn members<K: RecordKind>(&self, owner: Option<Id>) -> Vec<(Id, &'a K)> {
        let ids = self.members.get(&owner).into_iter().flatten();
        ids.filter_map(|&id| Some((id, self.fed.get(id)?))).collect()
    }

    /// A list of records of one kind, each with its comments; an empty one is left out.
    fn records<K>(&mut self, key: &str, all: Vec<(Id, &K)>, spell: impl Fn(&Self, &K) -> String) {
        let line =
            |(id, record)| format!("{}  {},\n", self.comments(id, "  "), spell(self, record));
        let lines: String = all.into_iter().map(line).collect();
        if !lines.is_empty() {
            self.text += &format!("{key} = [\n{lines}]\n");
        }
    }

    fn head(&mut self) {
        let settings = self.fed.settings();
        self.text = format!("{}format = {FORMAT}\n", self.comments(Id::SETTINGS, ""));
        let dialect = Some(&settings.dialect).filter(|&dialect| dialect != IDENTITY_DIALECT);
        let pairs = pair("name", &settings.name)
            .text("token_service", &settings.token_service)
            .optional("metadata", settings.metadata.as_ref())
            .optional("dialect", dialect)
            .raw("bundle_date", settings.bundle_date);
        self.section(Id::SETTINGS, "[federation]", pairs);
        self.records("certificates", self.members(None), Self::certificate);
        self.records("attributes", self.members(None), Self::attribute);
    }

    fn domain(&mut self, id: Id, domain: &Domain, contract_path: &dyn Fn(Id) -> Option<String>) {
        let owner = Some(id);
        let pairs = pair("name", &domain.name)
            .list("token_services", &domain.token_services)
            .list("scopes", &domain.scopes)
            .raw("kept_here", domain.kept_here.then_some(true));
        self.section(id, "[[domains]]", pairs);
        self.records("certificates", self.members(owner), Self::certificate);
        self.records("attributes", self.members(owner), Self::attribute);
        self.rows("derive", Table::Derive(id));
        self.rows("outbound", Table::Outbound(id));
        self.rows("inbound", Table::Inbound(id));
        self.records("conflicts", self.members(owner), |writer, conflict: &Conflict| {
            list(writer.claims(&conflict.claims))
        });
        self.records("users", self.members(owner), |writer, user: &User| {
            pair("name", &user.name).list("holds", writer.claims(&user.holds)).inline()
        });
        self.records("authorize", self.members(owner), |writer, rule: &Authorization| {
            let action = writer.action(Pairs::default(), rule.service, &rule.action);
            writer.when(action, &rule.when).inline()
        });
        self.records("loans", self.members(owner), |writer, loan: &Loan| {
            let users =
                pair("from", writer.own_name(loan.from)).text("to", writer.own_name(loan.to));
            writer.action(users, loan.service, &loan.action).raw("until", Some(loan.until)).inline()
        });
        for (id, agreement) in self.members::<Agreement>(owner) {
            self.section(id, "[[domains.agreements]]", self.agreement(agreement));
            self.rows("rows", Table::Agreement(id));
        }
        for (id, service) in self.members::<Service>(owner) {
            self.section(id, "[[domains.services]]", self.service(service, contract_path(id)));
        }
    }

    fn certificate(&self, certificate: &Certificate) -> String {
        let pairs = pair("for", certificate.purpose.word()).raw("until", certificate.until);
        pairs.text("base64", &certificate.base64).inline()
    }

    fn attribute(&self, attribute: &Attribute) -> String {
        let uri = Some(&attribute.uri).filter(|&uri| *uri != self.fed.default_uri(attribute));
        let pairs = pair("name", &attribute.name)
            .optional("uri", uri)
            .word("type", attribute.value_type, ValueType::Text)
            .raw("values", attribute.values.as_ref().map(list))
            .word("source", attribute.source, Source::User)
            .raw("scoped", attribute.scoped.then_some(true))
            .optional("purpose", attribute.purpose.map(Keyword::word))
            .optional("label", attribute.label.as_ref())
            .optional("description", attribute.description.as_ref());
        let deprecated = Vec::from_iter(attribute.deprecated.iter().map(|it| self.deprecation(it)));
        let deprecated = (!deprecated.is_empty()).then(|| format!("[{}]", deprecated.join(", ")));
        pairs.raw("deprecated", deprecated).inline()
    }

    fn deprecation(&self, Deprecation { value, successor, until }: &Deprecation) -> String {
        let successor = successor.as_ref().and_then(|it| it.term(self.fed));
        Pairs::default()
            .optional("value", value.as_ref())
            .optional("successor", successor.map(|term| self.fed.term_text(&term)))
            .raw("until", Some(until))
            .inline()
    }

    fn rows(&mut self, key: &str, table: Table) {
        let mut rows = self.members::<Row>(Some(table.holder()));
        rows.retain(|(_, row)| row.table == table);
        self.records(key, rows, |writer, row| writer.row(Pairs::default(), row).inline());
    }

    fn row(&self, pairs: Pairs, row: &Row) -> Pairs {
        let pairs = self.when(pairs, &row.when).text("grant", self.fed.term_text(&row.grant));
        pairs.optional("value", row.value.as_ref().map(|value| &value.0))
    }

    fn agreement(&self, agreement: &Agreement) -> Pairs {
        let Terms { until, days, hours, zone, calls_per_day } = &agreement.terms;
        let terms = Pairs::default()
            .raw("until", *until)
            .list("days", days.iter().flatten().map(|day| day.word()))
            .optional("hours", hours.as_ref())
            .optional("zone", zone.as_ref())
            .raw("calls_per_day", *calls_per_day);
        pair("from", self.fed.name_of(agreement.from))
            .list("entrusts", agreement.entrusts.iter().map(|&service| self.own_name(service)))
            .raw("terms", (!terms.0.is_empty()).then(|| terms.inline()))
    }

    fn service(&self, service: &Service, contract: Option<String>) -> Pairs {
        let permit = |rule: &Permit| {
            self.when(Pairs::default().optional("action", rule.action.as_ref()), &rule.when)
        };
        let call = |call: &Call| {
            let on = Pairs::default().optional("on", call.on.as_ref());
            self.action(on, call.service, &call.action).word("as", call.made_as, CallAs::Requester)
        };
        let upstream = |own: &Upstream| {
            Pairs::default().optional("port", own.port.as_ref()).text("address", &own.address)
        };
        let imported =
            |Imported { from, version }| pair("from", from.word()).raw("version", version).inline();
        let partners_have = (service.partners_have.iter())
            .fold(Pairs::default(), |pairs, (kind, has)| pairs.raw(kind.word(), Some(has)));
        let public_address =
            |own: &PublicAddress| pair("inner", &own.inner).text("public", &own.public);
        pair("name", &service.name)
            .optional("contract", contract)
            .raw("promoted", service.promoted.then_some(true))
            .raw("imported", service.imported.map(imported))
            .list("keep_issuers", &service.keep_issuers)
            .list("also_request", service.also_request.iter().map(|&id| self.fed.name_of(id)))
            .raw("partners_have", (!partners_have.0.is_empty()).then(|| partners_have.inline()))
            .raw("state_rules", service.state_rules.then_some(true))
            .tables("public_addresses", service.public_addresses.iter().map(public_address))
            .list("actions", service.actions.iter().flatten())
            .list("holds", self.claims(&service.holds))
            .tables("permit", service.permit.iter().map(permit))
            .tables("calls", service.calls.iter().map(call))
            .tables("upstreams", service.upstreams.iter().map(upstream))
    }

    fn expectation(&self, test: &Expectation) -> Pairs {
        let caller = match &test.caller {
            Caller::User { user } => pair("user", self.fed.name_of(*user)),
            Caller::Holder { domain, holds } => {
                pair("domain", self.fed.name_of(*domain)).list("holds", self.claims(holds))
            }
            Caller::Federated { holds } => pair("domain", "*").list("holds", self.claims(holds)),
        };
        self.action(caller, test.service, &test.action)
            .raw("at", test.at)
            .list("with", self.fed.request_texts(&test.with))
            .text("decision", test.decision.word())
    }

    fn acceptance(&self, accepted: &Acceptance) -> Pairs {
        let name = |id: Option<Id>| id.map(|id| self.fed.name_of(id));
        let claim = accepted.claim.as_ref().map(|claim| self.fed.term_text(claim));
        pair("code", accepted.code.word())
            .optional("domain", name(accepted.domain))
            .optional("origin", name(accepted.origin))
            .optional("user", name(accepted.user))
            .optional("service", name(accepted.service))
            .optional("action", accepted.action.as_ref())
            .optional("claim", claim.or(accepted.claim_uri.clone()))
            .list("conflict", self.claims(&accepted.conflict))
            .text("reason", &accepted.reason)
    }

    fn scope(&self, Scope { holders, rows, members, details }: &Scope) -> Pairs {
        let fed = self.fed;
        let holders = holders.iter().map(|all| self.conditions(all));
        let holders = String::from_iter(holders.map(|line| format!("  {line},\n")));
        let row = |row: &Row| {
            let (table, from) = match row.table {
                Table::Derive(_) => ("derive", None),
                Table::Outbound(_) => ("outbound", None),
                Table::Inbound(_) => ("inbound", None),
                Table::Agreement(id) => ("agreement", fed.get::<Agreement>(id).map(|it| it.from)),
            };
            let pairs = pair("table", table)
                .optional("domain", fed.domain_of(row.table.holder()).map(|id| fed.name_of(id)))
                .optional("from", from.map(|id| fed.name_of(id)));
            self.row(pairs, row)
        };
        let named = |noun: &'static str| {
            let is_one = move |id: &&Id| fed.record(**id).is_some_and(|it| it.noun() == noun);
            members.iter().filter(is_one).map(|&id| fed.name_of(id))
        };
        Pairs::default()
            .raw("holders", (!holders.is_empty()).then(|| format!("[\n{holders}]")))
            .tables("rows", rows.iter().map(row))
            .list("domains", named(Domain::NOUN))
            .list("services", named(Service::NOUN))
            .list("users", named(User::NOUN))
            .list("details", details)
    }

    fn action(&self, pairs: Pairs, service: Id, action: &Option<String>) -> Pairs {
        pairs.text("service", self.fed.name_of(service)).optional("action", action.as_ref())
    }

    fn when(&self, pairs: Pairs, conditions: &[Condition]) -> Pairs {
        pairs.raw("when", Some(self.conditions(conditions)))
    }

    fn conditions(&self, conditions: &[Condition]) -> String {
        let spelled = |condition: &Condition| {
            let Some(Pattern { like, except, ignore_case }) = condition.test.pattern() else {
                return quoted(self.fed.condition_text(condition));
            };
            pair("attribute", self.fed.name_of(condition.attribute))
                .raw("like", Some(if let [only] = &like[..] { quoted(only) } else { list(like) }))
                .list("except", except)
                .raw("ignore_case", ignore_case.then_some(true))
                .inline()
        };
        format!("[{}]", Vec::from_iter(conditions.iter().map(spelled)).join(", "))
    }

    fn claims(&self, claims: &[Claim]) -> Vec<String> {
        claims.iter().map(|claim| self.fed.claim_text(claim)).collect()
    }

    /// A user's or service's name without its domain's.
    fn own_name(&self, id: Id) -> &'a str {
        self.fed.record(id).and_then(Record::scoped_name).map_or("", |(_, name)| name)
    }
}
