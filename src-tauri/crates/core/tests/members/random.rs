//! Seeded federations, as a text for the federation and one for each domain. All that a domain
//! must keep to itself has `private` in its name.

use fastrand::Rng;

const TEXTS: [&str; 3] = ["x", "y", "z"];
const NUMBERS: [&str; 5] = ["0", "1", "2", "3", "4"];

#[derive(Clone)]
struct Attribute {
    name: &'static str,
    is_integer: bool,
    values: Vec<&'static str>,
    is_closed: bool,
    is_derived: bool,
}

pub struct Described {
    pub federation: String,
    pub domains: Vec<String>,
}

pub fn federation(seed: u64, members: usize) -> Described {
    let mut maker = Maker(Rng::with_seed(seed));
    let federated = [("function", false), ("unit", false), ("level", true), ("age", true)]
        .map(|(name, is_integer)| maker.attribute(name, is_integer));
    let federation = format!(
        "[federation]\nname = 'F'\ntoken_service = 'urn:sts'\nattributes = [{}]\n",
        declared(&federated)
    );
    let domains = (0..members).map(|index| maker.domain(&format!("M{index}"), &federated));
    Described { federation, domains: domains.collect() }
}

fn declared(attributes: &[Attribute]) -> String {
    let declare = |it: &Attribute| {
        let kind = if it.is_integer { ", type = 'integer'" } else { "" };
        let source = if it.is_derived { ", source = 'derived'" } else { "" };
        let values =
            if it.is_closed { format!(", values = {:?}", it.values) } else { String::new() };
        format!("{{ name = '{}'{kind}{source}{values} }},", it.name)
    };
    attributes.iter().map(declare).collect()
}

struct Maker(Rng);

impl Maker {
    fn attribute(&mut self, name: &'static str, is_integer: bool) -> Attribute {
        let mut values = if is_integer { NUMBERS.to_vec() } else { TEXTS.to_vec() };
        let is_closed = self.0.u8(..5) < if is_integer { 1 } else { 3 };
        if is_closed && self.0.bool() {
            values.remove(self.0.usize(..values.len()));
        }
        Attribute { name, is_integer, values, is_closed, is_derived: false }
    }

    fn pick<'a, T>(&mut self, items: &'a [T]) -> &'a T {
        &items[self.0.usize(..items.len())]
    }

    fn claim(&mut self, among: &[Attribute]) -> String {
        let attribute = self.pick(among);
        format!("{}={}", attribute.name, self.pick(&attribute.values))
    }

    fn condition(&mut self, on: &Attribute) -> String {
        let operator = if on.is_integer { self.pick(&["=", "<", "<=", ">", ">="]) } else { "=" };
        match self.0.u8(..6) {
            0 => on.name.to_owned(),
            _ => format!("{}{operator}{}", on.name, self.pick(&on.values)),
        }
    }

    fn row(&mut self, from: &[Attribute], to: &[Attribute]) -> String {
        let (source, target) = (self.pick(from), self.pick(to));
        let is_secret = |it: &Attribute| it.values[0].contains("private");
        let may_copy =
            source.is_integer == target.is_integer && !is_secret(source) && !is_secret(target);
        let (mut when, grant) = match self.0.u8(..12) {
            0 => (vec![], self.claim(to)),
            1..=5 if may_copy => (vec![source.name.to_owned()], target.name.to_owned()),
            _ => (vec![self.condition(source)], self.claim(to)),
        };
        while !when.is_empty() && when.len() < 3 && self.0.u8(..3) == 0 {
            let other = self.pick(from);
            when.push(self.condition(other));
        }
        format!("{{ when = {when:?}, grant = '{grant}' }},")
    }

    fn rows(&mut self, most: usize, from: &[Attribute], to: &[Attribute]) -> String {
        (0..self.0.usize(1..=most)).map(|_| self.row(from, to)).collect()
    }

    fn domain(&mut self, name: &str, federated: &[Attribute]) -> String {
        let closed = |name, values: &[&'static str], is_derived| Attribute {
            name,
            is_integer: false,
            values: values.to_vec(),
            is_closed: true,
            is_derived,
        };
        let mut own = vec![closed("private-role", &["private-a", "private-b", "private-c"], false)];
        own.push(self.attribute("private-group", false));
        own.push(self.attribute("private-years", true));
        let is_integer = self.0.bool();
        own.push(self.attribute("private-more", is_integer));
        let held = own.clone();
        own.push(Attribute { is_derived: true, ..self.attribute("private-category", false) });
        // Findings on open attributes name one value for all that rows treat alike. These rows tell
        // all values apart, so that every workspace names the same ones.
        let each_value = own.iter().filter(|it| !it.is_closed).flat_map(|it| {
            it.values.iter().map(|value| {
                format!("{{ when = ['{}={value}'], grant = 'private-mark=m' }},", it.name)
            })
        });
        let derive = String::from_iter(each_value) + &self.rows(3, &own, &own[4..]);
        let mut conflicts = String::new();
        for _ in 0..self.0.usize(..4) {
            let claims = [self.claim(&own), self.claim(&own)];
            if claims[0] != claims[1] {
                conflicts += &format!("{claims:?},");
            }
        }
        let holds = [self.claim(&held[..1]), self.claim(&held[..2]), self.claim(&held[2..3])];
        format!(
            "[[domains]]\nname = '{name}'\nattributes = [{}{}]\nderive = [{derive}]\noutbound = [{}]\n\
             inbound = [{}]\nconflicts = [{conflicts}]\nusers = [{{ name = 'private-user', holds = {holds:?} }}]\n\
             services = [{{ name = 'private-service', permit = [{{ when = ['{}'] }}] }}]\n",
            declared(&own),
            declared(&[closed("private-mark", &["m"], true)]),
            self.rows(5, &own, federated),
            self.rows(5, federated, &held),
            self.claim(&own),
        )
    }
}
