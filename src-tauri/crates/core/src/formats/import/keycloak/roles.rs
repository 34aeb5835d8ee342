//! A realm's roles by the names that tokens carry, and the roles that each role or group brings.

use std::collections::{BTreeMap, BTreeSet};

use rustc_hash::FxHashMap;
use serde_json::Value;

use super::json::{list, text};
use crate::base::limits::IMPLIED_ROLES;
use crate::base::text::{dedupe, listing};
use crate::base::{Error, ErrorCode, Result};

/// A role's client, or none for the realm's own, and its name.
type Key<'a> = (Option<&'a str>, &'a str);

#[derive(Default)]
pub(super) struct Roles<'a> {
    keys: Vec<Key<'a>>,
    positions: FxHashMap<Key<'a>, usize>,
    /// The roles that each is composed of.
    parts: Vec<Vec<usize>>,
    /// What tokens call each: several names if clients differ.
    names: Vec<Vec<&'a str>>,
    /// The roles that tokens call by each name.
    bearers: BTreeMap<&'a str, Vec<usize>>,
    /// How many more roles may be visited.
    budget: usize,
}

pub(super) struct Group<'a> {
    pub name: &'a str,
    pub path: String,
    /// Its own, and those of the groups above it.
    pub roles: Vec<usize>,
}

impl<'a> Roles<'a> {
    /// With the realm's groups.
    pub fn of(realm: &'a Value, notes: &mut Vec<String>) -> Result<(Self, Vec<Group<'a>>)> {
        let mut roles = Self { budget: IMPLIED_ROLES, ..Self::default() };
        let mut composites = Vec::new();
        for (client, role) in by_client(&realm["roles"]["realm"], &realm["roles"]["client"]) {
            match text(&role["name"]) {
                Some(name) => {
                    composites.push((roles.position((client, name)), &role["composites"]))
                }
                None => notes.push("A role with no name is left out.".to_owned()),
            }
        }
        for (role, parts) in composites {
            let parts = roles.named(&parts["realm"], &parts["client"]);
            roles.parts[role].extend(parts);
        }
        // A realm written by hand may name a role only where it grants it.
        for user in list(&realm["users"]) {
            roles.named(&user["realmRoles"], &Value::Null);
        }
        let mut groups = Vec::new();
        roles.collect_groups(&realm["groups"], ("", &[]), &mut groups)?;
        roles.name_all(realm, notes);
        Ok((roles, groups))
    }

    fn position(&mut self, key: Key<'a>) -> usize {
        *self.positions.entry(key).or_insert_with(|| {
            self.keys.push(key);
            self.parts.push(Vec::new());
            self.keys.len() - 1
        })
    }

    fn named(&mut self, of_realm: &'a Value, of_clients: &'a Value) -> Vec<usize> {
        let keys =
            by_client(of_realm, of_clients).filter_map(|(client, it)| Some((client, text(it)?)));
        keys.map(|key| self.position(key)).collect()
    }

    /// The JSON reader bounds the depth.
    fn collect_groups(
        &mut self,
        groups: &'a Value,
        above: (&str, &[usize]),
        found: &mut Vec<Group<'a>>,
    ) -> Result<()> {
        for group in list(groups) {
            let Some(name) = text(&group["name"]) else { continue };
            let path =
                text(&group["path"]).map_or_else(|| format!("{}/{name}", above.0), str::to_owned);
            let roles =
                [above.1, &self.named(&group["realmRoles"], &group["clientRoles"])].concat();
            self.spend(roles.len())?;
            found.push(Group { name, path: path.clone(), roles: roles.clone() });
            self.collect_groups(&group["subGroups"], (&path, &roles), found)?;
        }
        Ok(())
    }

    fn name_all(&mut self, realm: &'a Value, notes: &mut Vec<String>) {
        let views = renamings(realm);
        for (position, &(client, name)) in self.keys.iter().enumerate() {
            let written = client.map_or(name.to_owned(), |client| format!("{client}.{name}"));
            let renamed = views.iter().map(|view| view.get(&*written).copied().unwrap_or(name));
            let mut names = Vec::from_iter(renamed);
            dedupe(&mut names);
            if names != [name] {
                let quoted = listing(names.iter().map(|it| format!("“{it}”")), 8);
                let by = if names.len() > 1 { ", depending on the client" } else { "" };
                notes.push(format!("Tokens carry the role “{written}” as {quoted}{by}."));
            }
            names.iter().for_each(|&it| self.bearers.entry(it).or_default().push(position));
            self.names.push(names);
        }
        for (name, bearers) in self.bearers.iter().filter(|(_, bearers)| bearers.len() > 1) {
            let owner = |&role: &usize| {
                self.keys[role].0.map_or("the realm".to_owned(), |it| format!("the client {it}"))
            };
            notes.push(format!(
                "“{name}” is a role of {}. Tokens do not tell them apart, so a row for it admits the holders of each.",
                listing(bearers.iter().map(owner), 8)
            ));
        }
    }

    /// A SAML role list names realm roles and client roles alike, with no prefix.
    pub fn values(&self) -> Vec<String> {
        self.names.iter().flatten().map(|&name| name.to_owned()).collect()
    }

    /// Each name, with the names that whoever holds it holds too.
    pub fn composites(&mut self) -> Result<Vec<(&'a str, BTreeSet<&'a str>)>> {
        let mut all = Vec::new();
        for (name, bearers) in self.bearers.clone() {
            let mut brought =
                self.common(&Vec::from_iter(bearers.iter().map(|&it| self.parts[it].clone())))?;
            brought.remove(name);
            all.push((name, brought));
        }
        Ok(all)
    }

    /// The names that each of these lists of roles brings. Where a name may stand for any of
    /// several roles or groups, only that much is sure.
    pub fn common(&mut self, lists: &[Vec<usize>]) -> Result<BTreeSet<&'a str>> {
        let mut common: Option<BTreeSet<&str>> = None;
        for roles in lists {
            let (mut names, mut seen, mut open) = (BTreeSet::new(), BTreeSet::new(), roles.clone());
            while let Some(role) = open.pop() {
                self.spend(1)?;
                if !seen.insert(role) {
                    continue;
                }
                names.extend(&self.names[role]);
                // Any other role has rows of its own for its parts.
                if lists.len() > 1 || self.names[role].iter().any(|it| self.bearers[it].len() > 1) {
                    open.extend(&self.parts[role]);
                }
            }
            common = Some(common.map_or(names.clone(), |known| &known & &names));
        }
        Ok(common.unwrap_or_default())
    }

    fn spend(&mut self, steps: usize) -> Result<()> {
        self.budget = self.budget.checked_sub(steps).ok_or_else(|| {
            let message = format!(
                "the realm's roles and groups bring more than {IMPLIED_ROLES} roles in all"
            );
            Error::new(ErrorCode::TooLarge, message)
                .hint("Export it without the clients that are not needed.")
        })?;
        Ok(())
    }
}

fn by_client<'a>(
    of_realm: &'a Value,
    of_clients: &'a Value,
) -> impl Iterator<Item = (Option<&'a str>, &'a Value)> {
    let clients = of_clients.as_object().into_iter().flatten();
    let of_clients =
        clients.flat_map(|(client, all)| list(all).map(|it| (Some(client.as_str()), it)));
    list(of_realm).map(|it| (None, it)).chain(of_clients)
}

/// The distinct ways in which clients rename roles, each by `role` or `client.role`. The SAML
/// clients count, or all if there is none.
fn renamings(realm: &Value) -> BTreeSet<BTreeMap<&str, &str>> {
    let scopes = list(&realm["clientScopes"]).chain(list(&realm["clientTemplates"]));
    let scopes: FxHashMap<_, _> = scopes.filter_map(|it| Some((text(&it["name"])?, it))).collect();
    let has_saml = list(&realm["clients"]).any(|client| client["protocol"] == "saml");
    let clients =
        list(&realm["clients"]).filter(|client| !has_saml || client["protocol"] == "saml");
    let mut clients = Vec::from_iter(clients);
    // An export of one client has its mappers at the top.
    clients.extend(clients.is_empty().then_some(realm));
    let mut views = BTreeSet::new();
    for client in clients {
        let named = [&client["defaultClientScopes"], &realm["defaultDefaultClientScopes"]];
        let named = named.into_iter().find(|it| it.is_array()).into_iter().flat_map(list);
        let shared = named
            .chain([&client["clientTemplate"]])
            .filter_map(|it| scopes.get(text(it)?).copied());
        let mut view = BTreeMap::new();
        for mapper in shared.chain([client]).flat_map(|holder| list(&holder["protocolMappers"])) {
            let (kind, config) = (&mapper["protocolMapper"], &mapper["config"]);
            let Some((old, new)) = text(&config["role"]).zip(text(&config["new.role.name"])) else {
                continue;
            };
            if kind == "saml-role-name-mapper" {
                view.insert(old, new);
            } else if kind == "oidc-role-name-mapper" && !has_saml {
                // There, a prefix moves the role to that client.
                view.insert(old, new.rsplit('.').next().unwrap_or(new));
            }
        }
        views.insert(view);
    }
    views
}
