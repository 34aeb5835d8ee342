//! From TOML to records.

use std::collections::BTreeMap;
use std::sync::Arc;

use rayon::prelude::*;

use super::comments;
use super::reader::{DOMAIN_LISTS, Reader};
use super::toml_tree::{File, TomlTable, Value};
use super::version::FORMAT;
use crate::base::encoding::Encoding;
use crate::base::text::dedupe;
use crate::base::{Error, ErrorCode, Keyword, Result};
use crate::contract::{Contract, CredentialKind};
use crate::model::*;

/// Finds a contract by the path that a description gives for it.
pub type ContractLoader<'a> = &'a (dyn Fn(&str) -> Result<Contract> + Sync);

/// Reads a description; errors call it `name`. A contract that cannot be loaded is no error
/// yet: whatever needs that contract reports it.
pub fn read(name: &str, bytes: &[u8], load: ContractLoader) -> Result<Federation> {
    let text = Encoding::of_text(bytes)
        .decode(bytes)
        .map_err(|error| error.hint("Save the file as UTF-8.").named(name))?;
    let file = File { name, text: &text };
    let parsed = file.parse()?;
    let root = Value::root(&file, &parsed);
    check_format(root.open_table()?)?;
    let root = root.table(&["format", "federation", "domains", "expect", "accept"])?;
    let head = root.need("federation")?.table(&[
        "name",
        "token_service",
        "metadata",
        "dialect",
        "bundle_date",
        "certificates",
        "attributes",
    ])?;
    let mut reader = Reader::new(head)?;
    reader.records(root, head, load)?;
    reader.validate()?;
    let Reader { mut fed, extents, .. } = reader;
    for comment in comments::read(&text, extents) {
        fed.add(comment);
    }
    Ok(fed)
}

fn check_format(root: TomlTable) -> Result<()> {
    let Some(format) = root.get("format") else { return Ok(()) };
    match format.integer::<i64>()? {
        1..=FORMAT => Ok(()),
        ..=0 => {
            Err(format.invalid("there is no such format", format!("Write `format = {FORMAT}`.")))
        }
        newer => {
            let message = format!(
                "this description has format {newer}, and this Entente reads up to {FORMAT}"
            );
            Err(format
                .blame(Error::new(ErrorCode::Newer, message).hint("Update Entente to open it.")))
        }
    }
}

fn listed_value(value: Value) -> Result<String> {
    if value.is_integer() { value.integer::<i64>().map(|n| n.to_string()) } else { value.string() }
}

const SERVICE_KEYS: &[&str] = &[
    "name",
    "contract",
    "promoted",
    "imported",
    "upstreams",
    "keep_issuers",
    "also_request",
    "partners_have",
    "state_rules",
    "public_addresses",
    "actions",
    "holds",
    "permit",
    "calls",
];

impl<'a> Reader<'a> {
    /// Whatever has a name comes first, since anything may refer to it from anywhere.
    fn records(
        &mut self,
        root: TomlTable<'a>,
        head: TomlTable<'a>,
        load: ContractLoader,
    ) -> Result<()> {
        self.certificates(head, None)?;
        self.attributes(head, None)?;
        let (mut domains, mut services) = (Vec::new(), Vec::new());
        for table in root.tables(
            "domains",
            &[&["name", "token_services", "kept_here", "scopes"], DOMAIN_LISTS].concat(),
        )? {
            let token_services = table.each("token_services", Value::string)?;
            let kept_here = table.optional("kept_here", Value::boolean)?.unwrap_or(false);
            let domain = self.add(
                table.value,
                Domain {
                    name: table.need("name")?.string()?,
                    token_services,
                    kept_here,
                    scopes: table.each("scopes", Value::string)?,
                },
            );
            self.certificates(table, Some(domain))?;
            self.attributes(table, Some(domain))?;
            for user in table.tables("users", &["name", "holds"])? {
                let holds = self.claims(user, "holds", domain)?;
                self.add(user.value, User { domain, name: user.need("name")?.string()?, holds });
            }
            for service in table.tables("services", SERVICE_KEYS)? {
                let named = Service::new(domain, service.need("name")?.text()?);
                services.push((self.add(service.value, named), service));
            }
            domains.push((domain, table));
        }
        // A repeated name would make every later error misleading.
        self.validate()?;
        let contracts = self.contracts(&services, load)?;
        for (id, table) in services {
            let service = self.service(table, self.fed.require(id)?, &contracts)?;
            self.fed.put(id, self.fed.normalized(service.into()));
        }
        for (domain, table) in domains {
            self.domain_rules(table, domain)?;
            self.agreements(table, domain)?;
        }
        self.expectations(root)?;
        self.acceptances(root)
    }

    fn validate(&self) -> Result<()> {
        validate(&self.fed).map_err(|(id, error)| {
            let Some(&origin) = self.origins.get(&id) else { return error };
            let field = error.field.and_then(|field| origin.open_table().ok()?.get(field));
            field.unwrap_or(origin).blame(error)
        })
    }

    fn certificates(&mut self, parent: TomlTable<'a>, owner: Option<Id>) -> Result<()> {
        for table in parent.tables("certificates", &["for", "until", "base64"])? {
            let purpose = table.need("for")?.keyword()?;
            let read = |text: &str| Certificate::new(owner, purpose, text);
            let until = table.optional("until", Value::date)?;
            self.add(table.value, Certificate { until, ..table.need("base64")?.parsed(read)? });
        }
        Ok(())
    }

    fn attributes(&mut self, parent: TomlTable<'a>, owner: Option<Id>) -> Result<()> {
        let keys = [
            "name",
            "uri",
            "type",
            "values",
            "source",
            "label",
            "description",
            "deprecated",
            "scoped",
            "purpose",
        ];
        let mut added = Vec::new();
        for table in parent.tables("attributes", &keys)? {
            let mut attribute = Attribute {
                value_type: table.optional("type", Value::keyword)?.unwrap_or(ValueType::Text),
                source: table.optional("source", Value::keyword)?.unwrap_or(Source::User),
                values: table.optional("values", |values| values.list(listed_value))?,
                label: table.optional("label", Value::string)?,
                description: table.optional("description", Value::string)?,
                scoped: table.optional("scoped", Value::boolean)?.unwrap_or(false),
                purpose: table.optional("purpose", Value::keyword)?,
                ..Attribute::new(owner, table.need("name")?.text()?)
            };
            attribute.uri = table
                .optional("uri", Value::string)?
                .unwrap_or_else(|| self.fed.default_uri(&attribute));
            let id = self.add(table.value, attribute);
            self.names.index_values(id, self.fed.require(id)?);
            added.push((id, table));
        }
        // A successor may stand further down.
        added.into_iter().try_for_each(|(id, table)| self.deprecations(id, table))
    }

    fn deprecations(&mut self, id: Id, attribute: TomlTable<'a>) -> Result<()> {
        for table in attribute.tables("deprecated", &["value", "successor", "until"])? {
            let successor = table.optional("successor", |term| self.term(term, None))?;
            let deprecation = Deprecation {
                value: table.optional("value", listed_value)?,
                successor: successor.map(|term| Successor::of(&self.fed, &term)).transpose()?,
                until: table.need("until")?.date()?,
            };
            self.fed.change::<Attribute>(id, |own| own.deprecated.push(deprecation))?;
        }
        Ok(())
    }

    fn contracts(
        &mut self,
        services: &[(Id, TomlTable<'a>)],
        load: ContractLoader,
    ) -> Result<BTreeMap<&'a str, ContractId>> {
        let paths = services.iter().filter_map(|(_, table)| table.get("contract")).map(Value::text);
        let mut paths: Vec<&str> = paths.collect::<Result<_>>()?;
        dedupe(&mut paths);
        let loaded: Vec<Contract> = paths
            .par_iter()
            .map(|path| {
                let loaded = load(path).and_then(Contract::checked);
                loaded.unwrap_or_else(Contract::unreadable).found_at(Some(path.to_string()))
            })
            .collect();
        let ids = loaded.into_iter().map(|contract| self.fed.add_contract(Arc::new(contract)));
        Ok(paths.into_iter().zip(ids).collect())
    }

    fn service(
        &self,
        table: TomlTable<'a>,
        named: &Service,
        contracts: &BTreeMap<&str, ContractId>,
    ) -> Result<Service> {
        let permit = |rule: Value<'a>| {
            let rule = rule.table(&["action", "when"])?;
            Ok(Permit {
                action: rule.optional("action", Value::string)?,
                when: self.when(rule, Some(named.domain))?,
            })
        };
        let call = |call: Value<'a>| {
            let call = call.table(&["on", "service", "action", "as"])?;
            Ok(Call {
                on: call.optional("on", Value::string)?,
                service: self.qualified::<Service>(call.need("service")?)?,
                action: call.optional("action", Value::string)?,
                made_as: call.optional("as", Value::keyword)?.unwrap_or(CallAs::Requester),
            })
        };
        let imported = |value: Value<'a>| {
            let table = value.table(&["from", "version"])?;
            Ok(Imported {
                from: table.need("from")?.keyword()?,
                version: table.optional("version", Value::integer)?,
            })
        };
        let upstream = |value: Value<'a>| {
            let table = value.table(&["port", "address"])?;
            Ok(Upstream {
                port: table.optional("port", Value::string)?,
                address: table.need("address")?.string()?,
            })
        };
        let public_address = |value: Value<'a>| {
            let table = value.table(&["inner", "public"])?;
            Ok(PublicAddress::new(table.need("inner")?.text()?, table.need("public")?.text()?))
        };
        Ok(Service {
            partners_have: table.optional("partners_have", partners_have)?.unwrap_or_default(),
            state_rules: table.optional("state_rules", Value::boolean)?.unwrap_or(false),
            public_addresses: table.each("public_addresses", public_address)?,
            upstreams: table.each("upstreams", upstream)?,
            imported: table.optional("imported", imported)?,
            contract: table
                .optional("contract", Value::text)?
                .and_then(|path| contracts.get(path).copied()),
            promoted: table.optional("promoted", Value::boolean)?.unwrap_or(false),
            keep_issuers: table.each("keep_issuers", Value::string)?,
            also_request: table.each("also_request", |name| self.find::<Attribute>(None, name))?,
            actions: table.optional("actions", |actions| actions.list(Value::string))?,
            holds: self.claims(table, "holds", named.domain)?,
            permit: table.each("permit", permit)?,
            calls: table.each("calls", call)?,
            ..named.clone()
        })
    }

    fn domain_rules(&mut self, table: TomlTable<'a>, domain: Id) -> Result<()> {
        self.rows(table, "derive", Table::Derive(domain))?;
        self.rows(table, "outbound", Table::Outbound(domain))?;
        self.rows(table, "inbound", Table::Inbound(domain))?;
        for conflict in table.each("conflicts", Ok)? {
            let claims = conflict.list(|claim| self.claim(claim, Some(domain)))?;
            self.add(conflict, Conflict { domain, claims });
        }
        for rule in table.tables("authorize", &["service", "action", "when"])? {
            let (service, action) = self.action(rule)?;
            let when = self.when(rule, Some(domain))?;
            self.add(rule.value, Authorization { domain, service, action, when });
        }
        for loan in table.tables("loans", &["from", "to", "service", "action", "until"])? {
            let (service, action) = self.action(loan)?;
            let from = self.own::<User>(domain, loan.need("from")?)?;
            let to = self.own::<User>(domain, loan.need("to")?)?;
            let until = loan.need("until")?.date()?;
            self.add(loan.value, Loan { from, to, service, action, until });
        }
        Ok(())
    }

    fn agreements(&mut self, parent: TomlTable<'a>, domain: Id) -> Result<()> {
        let terms = |terms: Value| {
            let terms = terms.table(&["until", "days", "hours", "zone", "calls_per_day"])?;
            Ok(Terms {
                until: terms.optional("until", Value::date)?,
                days: terms.optional("days", |days| days.list(Value::keyword))?,
                hours: terms.optional("hours", Value::string)?,
                zone: terms.optional("zone", Value::string)?,
                calls_per_day: terms.optional("calls_per_day", Value::integer)?,
            })
        };
        for table in parent.tables("agreements", &["from", "rows", "entrusts", "terms"])? {
            let agreement = Agreement {
                domain,
                from: self.find::<Domain>(None, table.need("from")?)?,
                entrusts: table.each("entrusts", |name| self.own::<Service>(domain, name))?,
                terms: table.optional("terms", terms)?.unwrap_or_default(),
            };
            let id = self.add(table.value, agreement);
            self.rows(table, "rows", Table::Agreement(id))?;
        }
        Ok(())
    }

    fn rows(&mut self, parent: TomlTable<'a>, key: &'static str, table: Table) -> Result<()> {
        for entry in parent.tables(key, &["when", "grant", "value"])? {
            let row = self.row(entry, table)?;
            if self.rows.insert(row.canonical()) {
                self.add(entry.value, row);
            }
        }
        Ok(())
    }

    fn expectations(&mut self, root: TomlTable<'a>) -> Result<()> {
        let keys = ["user", "domain", "holds", "service", "action", "at", "with", "decision"];
        for test in root.tables("expect", &keys)? {
            let is_any_member = |name: &str| Ok(name == "*" && self.fed.find_domain(name).is_err());
            let caller = match (test.get("user"), test.get("domain").or(test.get("holds"))) {
                (Some(_), Some(both)) => {
                    let hint = "Give `user`, or else `domain` and `holds`.";
                    return Err(both.invalid("a test has one caller", hint));
                }
                (None, Some(_)) if test.need("domain")?.parsed(is_any_member)? => {
                    Caller::Federated { holds: test.each("holds", |it| self.claim(it, None))? }
                }
                (None, Some(_)) => {
                    let domain = self.find::<Domain>(None, test.need("domain")?)?;
                    Caller::Holder { domain, holds: self.claims(test, "holds", domain)? }
                }
                (_, None) => Caller::User { user: self.qualified::<User>(test.need("user")?)? },
            };
            let (service, action) = self.action(test)?;
            let claims = |it: Value| it.parsed(|text| self.names.request_claims(&self.fed, text));
            let with = test.each("with", claims)?.concat();
            let (at, decision) =
                (test.optional("at", Value::moment)?, test.need("decision")?.keyword()?);
            self.add(test.value, Expectation { caller, service, action, at, with, decision });
        }
        Ok(())
    }

    fn acceptances(&mut self, root: TomlTable<'a>) -> Result<()> {
        let keys = [
            "code", "domain", "origin", "user", "service", "action", "claim", "conflict", "reason",
            "covers",
        ];
        for table in root.tables("accept", &keys)? {
            let code = table.need("code")?.keyword()?;
            let domain = table.optional("domain", |name| self.find::<Domain>(None, name))?;
            let service = table.optional("service", |name| self.qualified::<Service>(name))?;
            let owner = domain.or(service.and_then(|service| self.fed.domain_of(service)));
            let (claim, claim_uri) = match table.optional("claim", |it| self.term(it, owner)) {
                Err(_) if code == FindingCode::Unmapped => {
                    (None, table.optional("claim", Value::string)?)
                }
                claim => (claim?, None),
            };
            let mut accepted = Acceptance {
                code,
                domain,
                origin: table.optional("origin", |name| self.find::<Domain>(None, name))?,
                user: table.optional("user", |name| self.qualified::<User>(name))?,
                service,
                action: table.optional("action", Value::string)?,
                claim,
                claim_uri,
                conflict: table.each("conflict", |claim| self.claim(claim, owner))?,
                reason: table.optional("reason", Value::string)?.unwrap_or_default(),
                covers: None,
            };
            let scope = |value| super::scope::read(self, accepted.home(), value);
            accepted.covers = table.optional("covers", scope)?.map(Box::new);
            self.add(table.value, accepted);
        }
        Ok(())
    }
}

fn partners_have(value: Value) -> Result<BTreeMap<CredentialKind, bool>> {
    let kinds = CredentialKind::WORDS.iter().filter(|(kind, _)| *kind != CredentialKind::Issued);
    let table = value.table(&Vec::from_iter(kinds.clone().map(|&(_, word)| word)))?;
    kinds
        .filter_map(|&(kind, word)| Some(table.get(word)?.boolean().map(|has| (kind, has))))
        .collect()
}
