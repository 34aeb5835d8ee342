//! Scripts for Apache CXF's `JexlClaimsMapper`, and the `Relationship` beans that use them.
//! They keep to what JEXL 2.1 and 3 have in common.

use std::collections::{BTreeMap, BTreeSet};

use super::border::{Border, borders, plain};
use super::pattern;
use crate::base::Result;
use crate::base::text::unique_name;
use crate::formats::export::builder::ExportBuilder;
use crate::formats::export::checks::Logic;
use crate::formats::export::exporter::{ExportFormatInfo, ExportKind, Exporter};
use crate::formats::export::markup::Node;
use crate::formats::layout::FileNames;
use crate::model::{Attribute, Condition, Domain, Federation, Id, Row, Test, ValueType};

pub(crate) const CXF: Exporter = Exporter {
    info: ExportFormatInfo {
        title: "Apache CXF",
        kind: ExportKind::Mappings,
        purpose: "Mappings as JEXL scripts",
        writes: "The mapping tables as scripts for Apache CXF's token service",
        usage: "Put the scripts on the token service's class path, and set its relationships \
            to the bean in relationships.xml.",
        tested: Some("JEXL 2 and 3, not a running CXF."),
    },
    write,
    of_agreements: Some(("from-", ".jexl")),
};

fn write(draft: &mut ExportBuilder, _: &Logic) -> Result<()> {
    for domain in draft.domains() {
        let (mut beans, mut stems) = (Vec::new(), FileNames::default());
        for border in borders(draft, domain)? {
            let name = format!("{}.jexl", stems.claim(&plain(&border.stem)));
            border.attributes().for_each(|attribute| draft.check_uri(attribute));
            beans.push(relationship(draft, &border, &name));
            draft.file(Some(domain), &name, script(draft.fed, &border)?);
        }
        let list = Node::new("bean")
            .with("id", "ententeRelationships")
            .with("class", "java.util.ArrayList")
            .child(Node::new("constructor-arg").child(Node::new("list").children(beans)));
        let spring = "http://www.springframework.org/schema/beans";
        let document = Node::new("beans")
            .with("xmlns", spring)
            .with("xmlns:xsi", "http://www.w3.org/2001/XMLSchema-instance")
            .with("xsi:schemaLocation", format!("{spring} {spring}/spring-beans.xsd"))
            .child(list);
        draft.xml_file(domain, "relationships.xml", document.document());
    }
    Ok(())
}

fn relationship(draft: &mut ExportBuilder, border: &Border, script: &str) -> Node {
    let property = |name: &str| Node::new("property").with("name", name);
    let mapper = Node::new("bean")
        .with("class", "org.apache.cxf.sts.claims.mapper.JexlClaimsMapper")
        .child(Node::new("constructor-arg").with("value", script));
    Node::new("bean").with("class", "org.apache.cxf.sts.token.realm.Relationship").children([
        property("sourceRealm").with("value", realm(draft, border.from)),
        property("targetRealm").with("value", realm(draft, border.to)),
        property("type").with("value", "FederatedClaims"),
        property("claimsMapper").child(mapper),
    ])
}

fn realm(draft: &mut ExportBuilder, owner: Option<Id>) -> String {
    let (fed, id) = (draft.fed, owner.unwrap_or(Id::SETTINGS));
    let name = fed.name_of(id);
    if name.contains("#{") || name.contains("${") {
        draft.refuse(id, "Spring would evaluate what stands in the braces of this realm's name");
    }
    let is_taken =
        |name: &str| owner.is_none() && fed.all::<Domain>().any(|(_, it)| it.name == name);
    unique_name(&name, is_taken)
}

/// In ASCII, since CXF reads a script in the platform's encoding.
fn ascii(text: &str, is_plain: impl Fn(char) -> bool) -> String {
    let unit = |unit: u16| match char::from_u32(unit.into()) {
        Some(c @ ' '..='~') if is_plain(c) => c.to_string(),
        _ => format!("\\u{unit:04X}"),
    };
    text.encode_utf16().map(unit).collect()
}

fn quoted(text: &str) -> String {
    format!("'{}'", ascii(text, |c| !"'\"\\".contains(c)))
}

fn script(fed: &Federation, border: &Border) -> Result<String> {
    let mut script = Script { fed, sets: BTreeMap::new(), text: String::new(), depth: 0 };
    let [from, to] = [border.from, border.to].map(|it| fed.name_of(it.unwrap_or(Id::SETTINGS)));
    script.comment(&format!("Maps the claims of {from} to those of {to}. Nothing else crosses."));
    for id in BTreeSet::from_iter(border.attributes()) {
        script.declare(id)?;
    }
    script.line("var met = false;");
    script.line("var grew = false;");
    script.read(border.from);
    script.close(&border.before);
    script.text.push('\n');
    border.rows.iter().for_each(|(_, row)| script.row(row));
    script.close(&border.after);
    script.issue(border.to);
    Ok(script.text)
}

struct Script<'a> {
    fed: &'a Federation,
    /// The variable that holds each attribute's values.
    sets: BTreeMap<Id, (String, &'a Attribute)>,
    text: String,
    depth: usize,
}

impl Script<'_> {
    fn line(&mut self, line: &str) {
        self.text += &format!("{}{line}\n", "  ".repeat(self.depth));
    }

    fn comment(&mut self, text: &str) {
        self.line(&format!("// {}", ascii(&text.replace('→', "->"), |_| true)));
    }

    fn open(&mut self, head: &str) {
        self.line(&format!("{head} {{"));
        self.depth += 1;
    }

    fn end(&mut self, blocks: usize) {
        for _ in 0..blocks {
            self.depth -= 1;
            self.line("}");
        }
    }

    fn set(&self, attribute: Id) -> String {
        self.sets[&attribute].0.clone()
    }

    fn declare(&mut self, id: Id) -> Result<()> {
        let attribute: &Attribute = self.fed.require(id)?;
        let name = format!("a{}_{}", self.sets.len() + 1, plain(&attribute.name).replace('-', "_"));
        self.line(&format!("var {name} = new('java.util.LinkedHashSet');"));
        if let Some(values) = &attribute.values {
            self.line(&format!("var {name}_listed = new('java.util.HashSet');"));
            values.iter().for_each(|it| self.line(&format!("{name}_listed.add({});", quoted(it))));
        }
        self.sets.insert(id, (name, attribute));
        Ok(())
    }

    /// Whether the attribute can have the value in the variable `value`.
    fn allows(&self, id: Id) -> String {
        match &self.sets[&id] {
            (name, Attribute { values: Some(_), .. }) => format!("{name}_listed.contains(value)"),
            (_, Attribute { value_type: ValueType::Integer, .. }) => {
                format!("value.matches('{}')", pattern::INTEGER)
            }
            _ => "!value.isEmpty()".to_owned(),
        }
    }

    fn owned_by(&self, owner: Option<Id>) -> Vec<(Id, String, String)> {
        let own = self.sets.iter().filter(|(_, (_, attribute))| attribute.owner == owner);
        own.map(|(&id, (name, attribute))| (id, name.clone(), quoted(&attribute.uri))).collect()
    }

    /// CXF's `claims:get` would find only the first claim of a type.
    fn read(&mut self, owner: Option<Id>) {
        self.text.push('\n');
        self.open("for (claim : sourceClaims)");
        self.line("var type = claim.getClaimType().toString();");
        self.open("for (given : claim.getValues())");
        // No `var`: in JEXL 3.1 it would hide the variable of each later loop.
        self.line("value = given.toString();");
        for (id, set, uri) in self.owned_by(owner) {
            let allows = self.allows(id);
            self.line(&format!("if (type.equals({uri}) && {allows}) {{ {set}.add(value); }}"));
        }
        self.end(2);
    }

    fn close(&mut self, derive: &[(Id, &Row)]) {
        if derive.is_empty() {
            return;
        }
        self.text.push('\n');
        self.line("grew = true;");
        self.open("while (grew)");
        self.line("grew = false;");
        derive.iter().for_each(|(_, row)| self.row(row));
        self.end(1);
    }

    fn row(&mut self, row: &Row) {
        self.comment(&self.fed.row_text(row));
        let (target, depth) = (self.set(row.grant.attribute), self.depth);
        for condition in row.when.iter().skip(usize::from(row.grant.value.is_none())) {
            self.open_if(condition);
        }
        let added = match (&row.grant.value, row.when.first()) {
            (None, Some(copied)) => {
                // The set that is read may be the one that grows.
                self.open(&format!("for (value : {}.toArray())", self.set(copied.attribute)));
                format!("{} && {target}.add(value)", self.allows(row.grant.attribute))
            }
            (value, _) => format!("{target}.add({})", quoted(value.as_deref().unwrap_or_default())),
        };
        self.line(&format!("if ({added}) {{ grew = true; }}"));
        self.end(self.depth - depth);
    }

    fn open_if(&mut self, condition: &Condition) {
        let set = self.set(condition.attribute);
        let (operator, bound) = match &condition.test {
            Test::Any => return self.open(&format!("if (!{set}.isEmpty())")),
            Test::Is(value) => {
                return self.open(&format!("if ({set}.contains({}))", quoted(value)));
            }
            // Refused before any script is written.
            Test::Like(_) => return self.open("if (false)"),
            Test::Below(bound) => ("<", bound.0),
            Test::AtMost(bound) => ("<=", bound.0),
            Test::Above(bound) => (">", bound.0),
            Test::AtLeast(bound) => (">=", bound.0),
        };
        let number = |text: &str| format!("new('java.math.BigInteger', {text})");
        self.line("met = false;");
        self.open(&format!("for (value : {set})"));
        self.line(&format!("var number = {};", number("value")));
        let bound = number(&format!("'{bound}'"));
        self.line(&format!("if (number.compareTo({bound}) {operator} 0) {{ met = true; }}"));
        self.end(1);
        self.open("if (met)");
    }

    fn issue(&mut self, owner: Option<Id>) {
        self.text.push('\n');
        for (_, set, uri) in self.owned_by(owner) {
            self.open(&format!("if (!{set}.isEmpty())"));
            self.line(&format!("var issued = claims:create({uri}, '');"));
            self.line("issued.getValues().clear();");
            self.line(&format!("issued.getValues().addAll({set});"));
            self.line("targetClaims.add(issued);");
            self.end(1);
        }
        self.line("return targetClaims;");
    }
}
